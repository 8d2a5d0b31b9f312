import { resolveHome } from '../logs/home.js';
import type { TransferRecord } from '../logs/record.js';
import { compactStore } from '../logs/store/compact.js';
import { readRecords } from '../logs/store/read.js';
import { saveKnowledge } from './knowledge-file.js';
import { type AnalysisSummary, summarize } from './summary.js';
import { train } from './train.js';

export type { AnalysisSummary, ClusterSummary } from './summary.js';

/** Learns from every stored record, and replaces the knowledge that `recommend` and `copy` use. */
export async function analyze(options: { home?: string } = {}): Promise<AnalysisSummary> {
  const home = resolveHome(options.home);
  await compactStore(home);
  const records: TransferRecord[] = [];
  for await (const batch of readRecords(home)) for (const record of batch) records.push(record);
  const knowledge = train(records);
  await saveKnowledge(knowledge, home);
  return summarize(knowledge);
}
