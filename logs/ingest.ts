import { resolveHome } from './home.js';
import { type ReadOptions, type Rejection, readLog } from './read-log.js';
import type { TransferRecord } from './record.js';
import { addRecords } from './store/add.js';

export interface IngestOptions extends ReadOptions {
  home?: string;
}

export interface IngestResult {
  added: number;
  /** Records that the store, or an earlier row, already had. */
  duplicates: number;
  rejected: number;
  /** The first 100 rejected rows. */
  rejections: Rejection[];
}

const MOST_REJECTIONS_LISTED = 100;

/** Adds the new records of some logs to the store. If any file cannot be read or recognised, nothing is added. */
export async function ingest(files: string[], options: IngestOptions = {}): Promise<IngestResult> {
  let rejected = 0;
  const rejections: Rejection[] = [];
  async function* recordsOf(file: string): AsyncGenerator<TransferRecord[]> {
    for await (const chunk of readLog(file, options)) {
      rejected += chunk.rejections.length;
      rejections.push(...chunk.rejections.slice(0, MOST_REJECTIONS_LISTED - rejections.length));
      yield chunk.records;
    }
  }
  const { added, duplicates } = await addRecords(resolveHome(options.home), files.map(recordsOf));
  return { added, duplicates, rejected, rejections };
}
