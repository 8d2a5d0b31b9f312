import { resolveHome } from '../logs/home.js';
import { recentRecords } from '../logs/store/recent-records.js';
import type { Knowledge } from '../offline/knowledge.js';
import { loadKnowledge } from '../offline/knowledge-file.js';

/** What the last analysis learnt, and the load that copies have met since. */
export const presentKnowledge = async (home?: string): Promise<Knowledge> =>
  withLoadSince(await loadKnowledge(home), home);

export async function withLoadSince(analysed: Knowledge, home?: string): Promise<Knowledge> {
  const records = analysed.histories.some(({ load }) => load) ? await recentRecords(resolveHome(home)) : [];
  if (records.length === 0) return analysed;
  return (await import('../online/forecast/load/recent-load.js')).withRecentLoad(analysed, records);
}
