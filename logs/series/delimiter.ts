import { splitCells } from '../input/cells.js';
import { InputError } from '../input-error.js';
import { isCounter, isNumber, mostly } from './cell-kinds.js';

/** No line holds it, so it leaves each as one cell. */
export const NO_DELIMITER = '\n';

/** What parts the columns of a sample of lines. A space stands for any run of blanks. */
export function delimiterOf(sample: string[], file: string, hasColumns: boolean): string {
  const data = sample.filter((text) => /\d/.test(text));
  const splits = (text: string, delimiter: string): boolean => (cellsOf(text, delimiter)?.length ?? 0) > 1;
  const delimiter = ['\t', ';', '|', ',', ' '].find((each) => mostly(data, (text) => splits(text, each)));
  if (delimiter !== ',' && delimiter !== ' ') return delimiter ?? NO_DELIMITER;

  // 12,5 and 1 250 may each be one number or two.
  const first = sample.findIndex((text) => /^[\s"]*[-+\u2212.]?\d/.test(text));
  const rows = sample.slice(Math.max(0, first)).filter((text) => /\d/.test(text));
  if (!rows.every((text) => isNumber(text.trim()))) return delimiter;
  if (!rows.every((text) => splits(text, delimiter))) return NO_DELIMITER;
  const header = sample[first - 1];
  if (header !== undefined && !splits(header, delimiter)) return NO_DELIMITER;
  if (hasColumns || isCounter(rows.map((text) => cellsOf(text, delimiter)?.[0] ?? ''))) return delimiter;
  if (delimiter === ' ') return NO_DELIMITER;
  if (header !== undefined) return delimiter;
  throw new InputError(
    `${file}: "${rows[0]?.trim()}" may be one number or two columns. Add a header line for one number, or give --column`,
  );
}

/** Null if the quotes do not pair up. */
export function cellsOf(text: string, delimiter: string): string[] | null {
  // The blank between a day and its time parts nothing.
  const cells =
    delimiter === ' '
      ? splitCells(text.trim().replace(/\s+(?!\s|\d\d?:\d\d)/g, '\t'), '\t')
      : splitCells(text, delimiter);
  return typeof cells === 'string' ? null : cells;
}
