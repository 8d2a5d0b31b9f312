import { COLUMNS, nativeValuesOf } from './columns.js';
import { resolveHome } from './home.js';
import { toCell } from './input/cells.js';
import type { TransferRecord } from './record.js';
import { readRecords } from './store/read.js';

/** The stored records as native CSV, in stored order, in pieces that each end a line. */
export async function* exportRecords(options: { home?: string } = {}): AsyncGenerator<string> {
  // The header waits for the first records, so that a damaged store prints nothing that passes for an empty export.
  let header = `${COLUMNS.join(',')}\n`;
  for await (const records of readRecords(resolveHome(options.home))) {
    yield header + records.map(toLine).join('');
    header = '';
  }
  if (header) yield header;
}

function toLine(record: TransferRecord): string {
  const cells = nativeValuesOf(record).map((value) => (typeof value === 'string' ? toCell(value) : (value ?? '')));
  return `${cells.join(',')}\n`;
}
