import { keyOf } from '../input/row.js';
import { InputError } from '../input-error.js';
import { isClock, isCounter, isDate, isMissing, isNumber, mostly } from './cell-kinds.js';
import { SAMPLE_ROWS, type Sheet } from './sheet.js';

/** What places the rows: times, perhaps as a day and a clock, or plain numbers. */
interface Axis {
  columns: [number, ...number[]];
  isTime: boolean;
}

interface Column {
  index: number;
  name: string;
  /** A sample, without the missing. */
  cells: string[];
}

const AXIS_NAME =
  /^(?:t|ts|(?:unix|epoch|date)?time(?:stamp)?(?:s|ms|utc)?|epoch|date|day|year|seconds?|index|idx|id|i|n|no|row(?:names)?|step|sample|unnamed0)$/;
const MOST_LISTED = 30;

/** The column of values, and the one that says when each was measured. */
export function chooseColumns(sheet: Sheet, wanted?: string): { value: number; axis: Axis | null } {
  const sample = sheet.rows.slice(0, SAMPLE_ROWS);
  const columns = sheet.names.map((name, index) => ({
    index,
    name,
    cells: sample.map(({ cells }) => cells[index] ?? '').filter((cell) => !isMissing(cell)),
  }));
  const numeric = columns.filter(({ cells }) => mostly(cells, isNumber));
  const places = numeric.length > 1 ? numeric.filter(isAxis) : [];
  const candidates = places.length < numeric.length ? numeric.filter((each) => !places.includes(each)) : numeric;
  const value = wanted === undefined ? onlyOne(candidates, columns, sheet.file) : named(wanted, columns, sheet.file);
  const others = places.filter((each) => each !== value);
  return { value: value.index, axis: axisOf(columns, others) };
}

function isAxis({ index, name, cells }: Column): boolean {
  if (index === 0 && isCounter(cells) && (Number(cells[1]) - Number(cells[0]) === 1 || name === '')) return true;
  if (!AXIS_NAME.test(keyOf(name)) && !(index === 0 && name === '')) return false;
  // A column named "time" may as well hold how long something took.
  const numbers = cells.map((cell) => Number(cell.replace(',', '.')));
  const moves = numbers.slice(1).map((number, row) => Math.sign(number - (numbers[row] ?? 0)));
  const [up = 0, down = 0] = [1, -1].map((way) => moves.filter((move) => move === way).length);
  return Math.max(up, down) > moves.length / 2 && Math.min(up, down) <= moves.length / 20;
}

function axisOf(columns: Column[], places: Column[]): Axis | null {
  const date = columns.find(({ cells }) => mostly(cells, isDate));
  const clock = columns.find(({ cells }) => mostly(cells, isClock));
  const needsClock = clock && !date?.cells[0]?.includes(':');
  if (date) return { columns: needsClock ? [date.index, clock.index] : [date.index], isTime: true };
  const unix = places.find(({ cells }) => cells.every((cell) => /^1\d{9}(?:\d{3})*(?:[.,]\d+)?$/.test(cell)));
  const place = unix ?? places[0];
  return place ? { columns: [place.index], isTime: place === unix } : null;
}

function onlyOne(candidates: Column[], columns: Column[], file: string): Column {
  const [only, another] = candidates;
  if (only && !another) return only;
  if (!only && columns[0] && columns.length === 1) return columns[0];
  const problem = only ? 'has several columns of values' : 'has no column that is mostly numbers';
  throw new InputError(`${file} ${problem}. Choose one with --column: ${listed(only ? candidates : columns)}`);
}

function named(wanted: string, columns: Column[], file: string): Column {
  const exact = columns.filter(({ name }) => name !== '' && name === wanted.trim());
  const alike = columns.filter(({ name }) => keyOf(name) !== '' && keyOf(name) === keyOf(wanted));
  const numbered = columns.filter(({ index }) => String(index + 1) === wanted.trim());
  const [found, another] = [exact, numbered, alike].find((matches) => matches.length > 0) ?? [];
  if (found && !another) return found;
  const problem = found ? 'several columns named' : 'no column';
  throw new InputError(`--column: ${file} has ${problem} ${JSON.stringify(wanted)}. It has ${listed(columns)}`);
}

const listed = (columns: Column[]): string =>
  columns
    .slice(0, MOST_LISTED)
    .map(({ index, name }) => (name ? `${name.slice(0, 60)} (${index + 1})` : `${index + 1}`))
    .join(', ') + (columns.length > MOST_LISTED ? ` and ${columns.length - MOST_LISTED} more` : '');
