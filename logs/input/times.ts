// Date.parse is no help here: it reads a time with no zone as local, 30 February as 2 March, and guesses at 01/02.
import { unexpected } from '../row-error.js';
import { type DayOrder, midnight, parseDay } from './days.js';
import { digitsAt } from './numbers.js';

const USUAL = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3,9})?(?:Z|\+00:00)?$/;
const CLOCK =
  /(?:T|_|(?<=\/\d{4}):|,?\s+(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([AP]M)?\s*(?:Z|UTC|GMT)?(?:([+-])(\d\d?)(?::?([0-5]\d))?)?(?:(?<=\d{4}|:\d\d) (?:[A-Z]{3,5}|\(.*\)))?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T ]?(\d\d):?(\d\d):?(\d\d)/;
/** As `date` prints it, with the year after the clock. */
const YEAR_LAST = /^(.*[a-z] +\d\d?)( \d\d?:\d\d.*) (\d{4})$/i;
const EXPECTED = 'a time such as 2026-03-02T01:15:00Z';
const LONGEST_TIME = 100;

/** Milliseconds since the epoch. A time with no zone is UTC; a date with no time of day gives null. */
export function parseTime(text: string, column: string, orders?: readonly DayOrder[]): number | null {
  const time = usualTime(text) ?? unixTime(text);
  if (time !== null) return time;
  if (text.length > LONGEST_TIME) throw unexpected(column, EXPECTED, text);
  // Spreadsheets count days from 1900 or from 1904.
  if (/^\d{5}(?:[.,]\d+)?$/.test(text)) throw unexpected(column, `${EXPECTED}, not a spreadsheet's day number`, text);
  if (hasZoneName(text)) throw unexpected(column, 'UTC or an offset such as -05:00, since zones share names', text);
  const spelled = text.replace(COMPACT, '$1-$2-$3T$4:$5:$6').replace(YEAR_LAST, '$1 $3$2');
  const clock = CLOCK.exec(spelled);
  const day = parseDay(spelled.slice(0, clock?.index), orders);
  if (!clock && day !== null) return null;
  if (day === 'ambiguous') throw unexpected(column, 'the year first, since day and month could be swapped', text);
  const sinceMidnight = clock && parseClock(clock);
  if (day === null || sinceMidnight === null) throw unexpected(column, EXPECTED, text);
  return day + sinceMidnight;
}

/** A short cut for what nearly every log holds. */
function usualTime(text: string): number | null {
  const day = USUAL.test(text) ? midnight(digitsAt(text, 0, 4), digitsAt(text, 5, 7), digitsAt(text, 8, 10)) : null;
  if (day === null) return null;
  const seconds = (digitsAt(text, 11, 13) * 60 + digitsAt(text, 14, 16)) * 60 + digitsAt(text, 17, 19);
  return day + seconds * 1000 + (text[19] === '.' ? digitsAt(text, 20, 23) : 0);
}

/** Seconds, or their thousandths, millionths or billionths, told apart by the number of digits. */
function unixTime(text: string): number | null {
  const digits = /^\d+(?=(?:[.,]\d+)?$)/.exec(text)?.[0].length ?? 0;
  const exponent = { 9: 3, 10: 3, 12: 0, 13: 0, 16: -3, 19: -6 }[digits];
  return exponent === undefined ? null : Math.round(Number(`${text.replace(',', '.')}e${exponent}`));
}

/** CST is in Chicago, Havana and Beijing. After an offset, a name is only a remark. */
const hasZoneName = (text: string): boolean =>
  /\d:\d\d(?:[.,]\d+)?(?:\s*[AP]M)? (?!UTC|GMT|[AP]M)[A-Z(]/i.test(text) && !/:\d\d.*[+-]\d/.test(text);

function parseClock(clock: RegExpExecArray): number | null {
  const [, hours, minutes, seconds = '0', fraction = '', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return null;
  if (Number(zoneHours) > 23) return null;
  const hour = half ? (Number(hours) % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : Number(hours);
  const zone = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3));
  return ((hour * 60 + Number(minutes) - zone) * 60 + Number(seconds)) * 1000 + milliseconds;
}
