import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** One column of a file in the reference data's `series/`, in row order. */
export function readSeries(folder: string, name: string, column = 'value'): Float64Array {
  const [header = '', ...rows] = readFileSync(join(folder, `${name}.csv`), 'utf8')
    .trim()
    .split(/\r?\n/);
  const index = header.split(',').indexOf(column);
  return Float64Array.from(rows, (row) => Number.parseFloat(row.split(',')[index] ?? ''));
}
