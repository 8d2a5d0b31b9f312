// Surfaces are read here by the code that `recommend` uses, from the clusters as the knowledge stores them.
import type { Setting } from '../../../logs/record.js';
import { type Cluster, emptyKnowledge, type History, type Link } from '../../../offline/knowledge.js';
import { type Axes, settingsOf } from '../../../offline/surface/grid.js';
import { MEASURED_COUNT } from '../../../offline/surface/knot-statistics.js';
import { unpack } from '../../../offline/surface/packing.js';
import { estimateSurface } from '../../../online/evidence/estimate.js';
import { consult, type HistoryEvidence, type Level } from '../../../online/evidence.js';
import type { Limits } from '../../../online/limits.js';

/** A cluster, ready to draw. */
export interface Landscape {
  cluster: Cluster;
  limits: Limits;
  /** The overall one, then the load levels from light to heavy. */
  surfaces: NamedSurface[];
  measured: (Setting & { mbps: number | null; transfers: number })[];
  samplingRegion: Setting[];
}

export interface NamedSurface extends Level {
  name: string;
  /** In grid order. */
  mbpsOn(axes: Axes): number[];
}

export function landscapeOf(
  history: History,
  cluster: Cluster,
  measuredMbps: number[],
  limits: Limits,
  link: Link,
): Landscape {
  const alone = { ...emptyKnowledge(), histories: [{ ...history, clusters: [cluster] }] };
  const { source, destination } = history;
  const facts = Object.fromEntries(Object.entries(link).filter(([, value]) => value !== null));
  const evidence = consult(alone, { source, destination, ...limits, ...facts }).history as HistoryEvidence;
  const ceiling = link.bandwidthMbps ?? Number.POSITIVE_INFINITY;
  const levels = [evidence.overall, ...evidence.levels];
  const surfaces = [cluster.overall, ...cluster.levels].map((surface, index): NamedSurface => {
    const { optimum, ...level } = levels[index] as Level;
    return {
      ...level,
      // Where the logs lack pp, its one knot stands for any value.
      optimum: cluster.ppKnown ? optimum : { ...optimum, pp: 0 },
      name: levelName(index, cluster.levels.length),
      mbpsOn: ({ cc, p, pp }) => {
        const { logMbps } = estimateSurface(cluster, surface, { rows: cc.map((each) => ({ cc: each, p })), pp });
        return logMbps.map((each) => Math.min(ceiling, Math.exp(each)));
      },
    };
  });
  const knots = settingsOf(cluster.knots);
  const counts = unpack(cluster.logCounts).map(Math.expm1);
  return {
    cluster,
    limits,
    surfaces,
    measured: knots.flatMap((setting, knot) => {
      const count = counts[knot] ?? 0;
      const transfers = Math.max(1, Math.round(count));
      return count >= MEASURED_COUNT ? [{ ...setting, transfers, mbps: measuredMbps[knot] || null }] : [];
    }),
    samplingRegion: cluster.samplingRegion.flatMap((knot) => knots[knot] ?? []),
  };
}

function levelName(index: number, levels: number): string {
  if (index === 0) return 'All';
  if (index === 1) return 'Light';
  if (index === levels) return 'Heavy';
  return levels === 3 ? 'Medium' : `Medium ${index - 1}`;
}
