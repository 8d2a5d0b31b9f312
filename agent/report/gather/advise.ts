import type { Knowledge } from '../../../offline/knowledge.js';
import { minBy } from '../../../offline/statistics.js';
import { consult } from '../../../online/evidence.js';
import type { TransferQuery } from '../../../online/query.js';
import { recommend } from '../../../online/recommend.js';
import type { Advice } from '../model.js';
import { DAY_MS } from '../wording.js';
import { confidenceIn } from './confidence.js';
import { gainOver, latestOf, useOf } from './gain.js';
import { newestOf, type SortedLink, sizeGap } from './sort-transfers.js';

/** What `recommend` says, set against the latest transfers of the cluster that it rests on. */
export function advise(knowledge: Knowledge, query: TransferQuery, links: SortedLink[], now: number): Advice {
  const evidence = consult(knowledge, query);
  const { history } = evidence;
  const fileBytes = evidence.fileBytes ?? history?.fileBytes ?? null;
  const clusters = links.flatMap((link) => link.clusters);
  const own =
    clusters.find(({ cluster }) => cluster.fileBytes === history?.fileBytes && cluster.records === history.records) ??
    minBy(clusters, ({ cluster }) => sizeGap(cluster.fileBytes, fileBytes));
  const latest = latestOf(own?.observations ?? []);
  const newest = newestOf(own?.observations ?? []);
  return {
    ...recommend(knowledge, query),
    fileBytes,
    inUse: useOf(latest, own?.cluster.ppKnown ?? false),
    gain: evidence.basis === 'history' && history ? gainOver(latest, history) : null,
    confidence: confidenceIn(evidence, newest === null ? null : (now - newest) / DAY_MS),
  };
}
