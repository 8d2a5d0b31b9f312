/** The order of day, month and year in a date that is all numbers. */
export type DayOrder = 'dmy' | 'mdy' | 'ymd';

const ANY_DAY_ORDER: readonly DayOrder[] = ['dmy', 'mdy', 'ymd'];

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const NUMERIC = /^(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?!\d)/;

/** The start of a day, in milliseconds since the epoch. `orders` settles only what is ambiguous by itself. */
export function parseDay(text: string, orders = ANY_DAY_ORDER): number | 'ambiguous' | null {
  if (NUMERIC.exec(text)?.[0] !== text) return parseDayWithMonthName(text);
  const readings = readingsOf(text);
  const favoured = readings.filter(({ order }) => orders.includes(order));
  const [day = null, ...others] = new Set((favoured.length > 0 ? favoured : readings).map(({ time }) => time));
  return others.length > 0 ? 'ambiguous' : day;
}

/** The orders that fit every date in a sample of a file's cells: 25/02/2026 shows how to read 01/02/2026. */
export function dayOrdersOf(cells: readonly string[]): readonly DayOrder[] {
  const dates = cells
    .filter((cell) => /^\d\d?([-/.])\d\d?\1/.test(cell))
    .map(readingsOf)
    .filter((readings) => readings.length > 0);
  return ANY_DAY_ORDER.filter((order) => dates.every((readings) => readings.some((each) => each.order === order)));
}

function readingsOf(text: string): { order: DayOrder; time: number }[] {
  const [, first = '', separator, second, third = ''] = NUMERIC.exec(text) ?? [];
  // Nobody who writes dots puts the month first, or a short year.
  const dotted = separator === '.';
  const times = {
    dmy: midnight(fullYear(third), Number(second), Number(first)),
    mdy: dotted ? null : midnight(fullYear(third), Number(first), Number(second)),
    ymd: dotted && first.length < 4 ? null : midnight(fullYear(first), Number(second), Number(third)),
  };
  return ANY_DAY_ORDER.flatMap((order) => (times[order] === null ? [] : { order, time: times[order] }));
}

function parseDayWithMonthName(text: string): number | null {
  const date = text.toLowerCase().replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, '');
  const { day, month, year } =
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-](?<month>[a-z]{3})[a-z]*\.?,?[ /-](?<year>\d+)$/.exec(date)?.groups ??
    /^(?<month>[a-z]{3})[a-z]*\.? +(?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/.exec(date)?.groups ??
    /^(?<year>\d{4})[ /-](?<month>[a-z]{3})[a-z]*[ /-](?<day>\d\d?)$/.exec(date)?.groups ??
    {};
  return month && year ? midnight(fullYear(year), MONTHS.indexOf(month) + 1, Number(day)) : null;
}

function fullYear(digits: string): number {
  if (digits.length === 2) return Number(digits) + (Number(digits) < 70 ? 2000 : 1900);
  return digits.length === 4 ? Number(digits) : Number.NaN;
}

let latest = { date: 0, time: 0 };

/** Null for a day that no calendar has. */
export function midnight(year: number, month: number, day: number): number | null {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const lastDay = month === 2 && isLeap ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
  if (!(year >= 100 && day >= 1 && day <= lastDay)) return null;
  const date = year * 10_000 + month * 100 + day;
  // Date.UTC is slow, and most lines have the date of the one before.
  if (date !== latest.date) latest = { date, time: Date.UTC(year, month - 1, day) };
  return latest.time;
}
