import { Readable } from 'node:stream';
import { COLUMN_OF, COLUMNS } from '../../logs/columns.js';
import { nativeRecord } from '../../logs/formats/native-record.js';
import { type JsonRow, readJsonRows } from '../../logs/input/json-rows.js';
import { splitLines } from '../../logs/input/lines.js';
import { decodeText } from '../../logs/input/text.js';
import { InputError } from '../../logs/input-error.js';
import type { TransferRecord } from '../../logs/record.js';
import { RowError } from '../../logs/row-error.js';
import { badField, Refusal } from './refusal.js';

const NAMED_COLUMN = new RegExp(`\\b(?:${COLUMNS.join('|')})\\b`);

/** Reads a body as `ingest` reads a JSON log. One bad record refuses the whole, so that none is dropped unnoticed. */
export async function readPostedRecords(body: Buffer): Promise<TransferRecord[]> {
  const records: TransferRecord[] = [];
  try {
    for await (const rows of readJsonRows(splitLines(decodeText(Readable.from([body]), 'body')), 'body')) {
      for (const { entry } of rows) records.push(recordOf(entry, records.length + 1));
    }
  } catch (error) {
    throw error instanceof InputError ? new Refusal(400, error.message, 'body') : error;
  }
  if (records.length === 0) throw badField('body', 'expected a record, a list of them, or one a line');
  return records;
}

function recordOf(row: JsonRow | RowError, number: number): TransferRecord {
  if (row instanceof RowError) throw badField('body', `record ${number}: ${row.message}`);
  try {
    return nativeRecord(row);
  } catch (error) {
    if (!(error instanceof RowError)) throw error;
    const field = NAMED_COLUMN.exec(error.message)?.[0] ?? COLUMN_OF.throughputMbps;
    const problem = error.message.replace(`${field}: `, '').replace(/; give it with --.*/, '');
    throw badField(field, `${problem} (record ${number}; nothing was stored)`);
  }
}
