import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nativeRecord } from '../formats/native-record.js';
import { jsonRow, parseJsonObject } from '../input/json-rows.js';
import type { TransferRecord } from '../record.js';
import { RowError } from '../row-error.js';
import { ignoring } from '../system-error.js';
import { damaged, explainHomeError } from './errors.js';
import { layoutOf, namesIn } from './layout.js';
import { BATCH_LOG_VERSION, refuseNewerVersion } from './version.js';

export interface BatchLogContents {
  name: string;
  records: TransferRecord[];
}

/** The records in a batch log so far. One that compaction has just removed has none. */
export async function readBatchLog(home: string, name: string): Promise<BatchLogContents> {
  const path = join(layoutOf(home).batchLogs, name);
  const text = await readFile(path, 'utf8').catch(ignoring('ENOENT')).catch(explainHomeError);
  // What follows the last line ending is still being written, or was torn by a kill.
  const lines = (text ?? '').split('\n').slice(0, -1);
  return { name, records: lines.map((line, index) => parseLine(line, path, index + 1)) };
}

/** Oldest first. */
export const listBatchLogs = (home: string): Promise<string[]> => namesIn(layoutOf(home).batchLogs, '.jsonl');

const RECOVERY = 'Move it out of that folder, then run `xfertune ingest` on it to keep its sound lines';

function parseLine(line: string, path: string, number: number): TransferRecord {
  const values = parseJsonObject(line);
  refuseNewerVersion(path, values?.get('version'), BATCH_LOG_VERSION);
  if (values?.get('version') !== BATCH_LOG_VERSION) throw damaged(path, `line ${number} is not a record`, RECOVERY);
  try {
    return nativeRecord(jsonRow(values));
  } catch (error) {
    throw error instanceof RowError ? damaged(path, `line ${number}, ${error.message}`, RECOVERY) : error;
  }
}
