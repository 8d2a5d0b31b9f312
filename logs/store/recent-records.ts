import { InputError } from '../input-error.js';
import type { TransferRecord } from '../record.js';
import { layoutOf, namesIn } from './layout.js';

const MOST_LOGS = 50;

/** What the latest copies have measured since the last analysis, without DuckDB. A log that cannot be read is passed over. */
export async function recentRecords(home: string): Promise<TransferRecord[]> {
  const names = await namesIn(layoutOf(home).batchLogs, '.jsonl').catch(asNothing);
  if (names.length === 0) return [];
  const { readBatchLog } = await import('./read-batch-log.js');
  const read = (name: string) => readBatchLog(home, name).then(({ records }) => records, asNothing);
  return (await Promise.all(names.slice(-MOST_LOGS).map(read))).flat();
}

// `analyze` names the damage. A forecast is no reason to refuse a copy.
function asNothing(error: unknown): never[] {
  if (error instanceof InputError) return [];
  throw error;
}
