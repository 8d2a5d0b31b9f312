// Date.parse is no help here: it reads a time with no zone as local, 30 February as 2 March, and guesses at 01/02.
import { unexpected } from '../row-error.js';

const CLOCK =
  /(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([AP]M)?\s*(?:Z|UTC|GMT)?(?:([+-])(\d\d)(?::?([0-5]\d))?)?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T?(\d\d)(\d\d)(\d\d)/;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const EXPECTED = 'a time such as 2026-03-02T01:15:00Z';
const LONGEST_TIME = 64;

/** Milliseconds since the epoch. A time with no zone is UTC; a date with no time of day gives null. */
export function parseTime(text: string, column: string): number | null {
  if (text.length > LONGEST_TIME) throw unexpected(column, EXPECTED, text);
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return Math.round(Number(text) * 1000);
  if (/^\d{12,13}$/.test(text)) return Number(text);
  const spelled = text.replace(COMPACT, '$1-$2-$3T$4:$5:$6');
  const clock = CLOCK.exec(spelled);
  const day = parseDay(spelled.slice(0, clock?.index));
  if (!clock && day !== null) return null;
  if (day === 'ambiguous') throw unexpected(column, 'the year first, since day and month could be swapped', text);
  const sinceMidnight = clock && parseClock(clock);
  if (day === null || sinceMidnight === null) throw unexpected(column, EXPECTED, text);
  return day + sinceMidnight;
}

function parseDay(text: string): number | 'ambiguous' | null {
  const [, y, m, d] = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? [];
  if (y) return midnight(Number(y), Number(m), Number(d));
  const [, first, separator, second, year] = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/.exec(text) ?? [];
  if (!year) return parseDayWithMonthName(text);
  const dayFirst = midnight(Number(year), Number(second), Number(first));
  // Nobody who writes dots puts the month first.
  const monthFirst = separator === '.' ? null : midnight(Number(year), Number(first), Number(second));
  if (dayFirst !== null && monthFirst !== null && dayFirst !== monthFirst) return 'ambiguous';
  return dayFirst ?? monthFirst;
}

function parseDayWithMonthName(text: string): number | null {
  const date = text.toLowerCase().replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, '');
  const { day, month, year } =
    /^(?<day>\d\d?)[ -](?<month>[a-z]{3})[a-z]*[ -](?<year>\d{4})$/.exec(date)?.groups ??
    /^(?<month>[a-z]{3})[a-z]* (?<day>\d\d?),? (?<year>\d{4})$/.exec(date)?.groups ??
    {};
  return month ? midnight(Number(year), MONTHS.indexOf(month) + 1, Number(day)) : null;
}

function midnight(year: number, month: number, day: number): number | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 ? date.getTime() : null;
}

function parseClock(clock: RegExpExecArray): number | null {
  const [, hours, minutes, seconds = '0', fraction = '', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return null;
  if (Number(zoneHours) > 23) return null;
  const hour = half ? (Number(hours) % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : Number(hours);
  const zone = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3));
  return ((hour * 60 + Number(minutes) - zone) * 60 + Number(seconds)) * 1000 + milliseconds;
}
