import { groupBy, minBy } from '../statistics.js';
import { bestPartition } from './best-partition.js';
import { centroidOf, distance, type WeightedPoint } from './calinski-harabasz.js';

/** UPGMA is cubic, so features are rounded until no more than this many distinct points remain. */
const MAX_POINTS = 150;
const FINEST_STEP = Math.LN2 / 4;
/** More steps than the logarithm of any real quantity spans, so that a cell's place on three axes fits one number. */
const CELLS_PER_AXIS = 1000;
/** Clusters are never closer than this, however many records they have. */
export const SMALLEST_GAP = Math.log(1.7);

interface Bin extends WeightedPoint {
  indices: number[];
}

/** Clusters items by features that are natural logarithms. Each group keeps the order of its items. */
export function groupSimilar<T>(items: readonly T[], featuresOf: (item: T) => number[], seed: number): T[][] {
  const bins = distinctPoints(items, featuresOf);
  const { labels } = bestPartition(bins, seed);
  const clusters = mergeIndistinct([...groupBy(bins, (_, index) => labels[index]).values()]);
  const clusterOfItem = new Uint8Array(items.length);
  clusters.forEach((members, cluster) => {
    for (const { indices } of members) for (const index of indices) clusterOfItem[index] = cluster;
  });
  return [...groupBy(items, (_, index) => clusterOfItem[index]).values()];
}

/** The features of each item in turn, in one array, since there may be a million items. */
interface Table {
  values: Float64Array;
  width: number;
}

function tableOf<T>(items: readonly T[], featuresOf: (item: T) => number[]): Table {
  let table = { values: new Float64Array(0), width: 1 };
  items.forEach((item, index) => {
    const features = featuresOf(item);
    if (index === 0) table = { values: new Float64Array(items.length * features.length), width: features.length };
    table.values.set(features, index * table.width);
  });
  return table;
}

/** What is clustered: the items' features, rounded, each with the number of items that share it. */
export function distinctPoints<T>(items: readonly T[], featuresOf: (item: T) => number[]): Bin[] {
  const table = tableOf(items, featuresOf);
  for (let step = FINEST_STEP; ; step *= 2) {
    const bins = binsOf(table, step);
    if (bins) return bins;
  }
}

/** Null when there would be too many. */
function binsOf({ values, width }: Table, step: number): Bin[] | null {
  const bins = new Map<number, Bin>();
  for (let from = 0; from < values.length; from += width) {
    let key = 0;
    for (let at = from; at < from + width; at++) key = key * CELLS_PER_AXIS + Math.round((values[at] ?? 0) / step);
    let bin = bins.get(key);
    if (!bin) {
      if (bins.size === MAX_POINTS) return null;
      bin = { position: [...values.subarray(from, from + width)], weight: 0, indices: [] };
      bins.set(key, bin);
    }
    bin.weight += 1;
    bin.indices.push(from / width);
  }
  return [...bins.values()];
}

/** The CH index has no scale and cannot choose k = 1: left alone, it would split a path on the jitter of its RTT. */
function mergeIndistinct(clusters: Bin[][]): Bin[][] {
  const centred = clusters.map((members) => ({ members, ...centroidOf(members) }));
  const pairs = centred.flatMap((a, index) =>
    centred.slice(index + 1).map((b) => ({ a, b, gap: distance(a.position, b.position) })),
  );
  const closest = minBy(
    pairs.filter(({ a, b, gap }) => gap < smallestGap(Math.min(a.weight, b.weight))),
    ({ gap }) => gap,
  );
  if (!closest) return clusters;
  const others = clusters.filter((members) => members !== closest.a.members && members !== closest.b.members);
  return mergeIndistinct([...others, [...closest.a.members, ...closest.b.members]]);
}

/** The fewer records a cluster has, the further off it must lie to stand alone. */
function smallestGap(records: number): number {
  if (records < 3) return Math.log(12);
  return records < 12 ? Math.log(4) : SMALLEST_GAP;
}
