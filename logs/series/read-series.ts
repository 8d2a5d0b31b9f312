import { nameOf, unpackedBytes } from '../input/bytes.js';
import { type Line, refuseLongLines, splitLines } from '../input/lines.js';
import { decodeText } from '../input/text.js';
import { InputError } from '../input-error.js';
import { chooseColumns } from './choose-columns.js';
import { timesIn, valuesIn } from './column-values.js';
import { evenlySpaced, MOST_VALUES } from './evenly-spaced.js';
import { sheetOf } from './sheet.js';

export interface SavedSeries {
  /** Evenly spaced, oldest first, with NaN for the missing. */
  values: Float64Array;
  /** In milliseconds, if the rows have times: that of the last value, and the spacing. */
  clock: { last: number; step: number } | null;
}

export interface SeriesOptions {
  /** A name, or a number from 1. */
  column?: string;
  onWarning?: (message: string) => void;
}

const MOST_CHARACTERS = 200_000_000;

/** One column of numbers from a file, or from standard input for `-`. */
export async function readSeries(path: string, { column, onWarning }: SeriesOptions = {}): Promise<SavedSeries> {
  const file = nameOf(path);
  const warn = (message: string): void => onWarning?.(`${file}: ${message}`);
  const sheet = sheetOf(await linesOf(path, onWarning), file, { hasColumns: column !== undefined, warn });
  const { value, axis } = chooseColumns(sheet, column);
  const values = valuesIn(sheet, value);
  if (!axis) return { values, clock: null };

  const places = axis.isTime ? timesIn(sheet, axis.columns) : valuesIn(sheet, axis.columns[0]);
  const unplaced = sheet.rows.find((_, row) => Number.isNaN(places[row]) && !Number.isNaN(values[row]));
  if (unplaced) throw new InputError(`${file}, line ${unplaced.line}: expected a time or index beside the value`);
  const { spaced, last, step } = evenlySpaced(places, values, file, warn);
  return { values: spaced, clock: axis.isTime && step > 0 ? { last, step } : null };
}

async function linesOf(path: string, onWarning?: (message: string) => void): Promise<Line[]> {
  const file = nameOf(path);
  const text = decodeText(unpackedBytes(path, undefined, onWarning), file, onWarning);
  const all: Line[] = [];
  let characters = 0;
  for await (const lines of refuseLongLines(splitLines(text), file)) {
    for (const line of lines) {
      all.push(line);
      characters += line.text.length;
    }
    if (all.length > MOST_VALUES || characters > MOST_CHARACTERS) {
      throw new InputError(
        `${file}: expected at most ${MOST_VALUES} lines and ${MOST_CHARACTERS} characters. Keep the latest, as with tail`,
      );
    }
  }
  return all;
}
