import { resolveHome } from '../logs/home.js';
import { compactStore } from '../logs/store/compact.js';
import { openStore } from '../logs/store/read.js';
import { loadState, saveState } from './additive/state-file.js';
import { updateRoutes } from './additive/update-routes.js';
import { emptyKnowledge } from './knowledge.js';
import { saveKnowledge } from './knowledge-file.js';
import { historiesOf } from './route/route-state.js';
import { sumOf } from './statistics.js';
import { type AnalysisSummary, summarize } from './summary.js';
import { stateFrom } from './workers/job.js';

export type { AnalysisSummary, ClusterSummary } from './summary.js';

export interface AnalyzeOptions {
  home?: string;
  /** Learn from every record again, instead of adding the new ones to the last analysis. */
  full?: boolean;
  onProgress?: (step: string, done: number, total: number) => void;
}

/** Learns from the records stored since the last analysis, and replaces the knowledge that `recommend` and `copy` use. */
export async function analyze(options: AnalyzeOptions = {}): Promise<AnalysisSummary> {
  const home = resolveHome(options.home);
  await compactStore(home);
  const earlier = options.full ? null : await loadState(home);
  const store = await openStore(home);
  const { routes, recordsRead } = await updateRoutes(store, earlier, options.onProgress ?? (() => {})).finally(
    store.close,
  );
  const stored = [...routes.values()];
  const knowledge = {
    ...emptyKnowledge(),
    records: sumOf(stored, ({ records }) => records),
    aliases: store.aliases,
    histories: stored.flatMap(({ state }) => historiesOf(stateFrom(state))),
  };
  await saveState({ cursor: store.cursor, routes }, home);
  await saveKnowledge(knowledge, home);
  return summarize(knowledge, recordsRead);
}
