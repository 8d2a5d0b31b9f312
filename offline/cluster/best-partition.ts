import { agnes } from 'ml-hclust';
import { kmeans } from 'ml-kmeans';
import { minBy } from '../statistics.js';
import { calinskiHarabasz, type WeightedPoint } from './calinski-harabasz.js';

const MAX_CLUSTERS = 12;
const KMEANS_STARTS = 2;
/** Features are logarithms, and differences of about 5% mean nothing. */
const VARIANCE_FLOOR = 0.05 ** 2;

export interface Partition {
  method: 'k-means++' | 'UPGMA';
  /** The cluster of each point. */
  labels: number[];
  /** Its CH index. */
  score: number;
}

/** Runs k-means++ and UPGMA over a range of k on distinct points, and keeps the partition with the best CH index. */
export function bestPartition(points: WeightedPoint[], seed: number): Partition {
  const whole: Partition = { method: 'UPGMA', labels: points.map(() => 0), score: 0 };
  return minBy(partitionsOf(points, seed), ({ score }) => -score) ?? whole;
}

/** Every partition that is tried. */
export function partitionsOf(points: WeightedPoint[], seed: number): Partition[] {
  if (points.length < 2) return [];
  const positions = points.map(({ position }) => position);
  const tree = agnes(positions, { method: 'upgma' });
  const candidates: Omit<Partition, 'score'>[] = [];
  for (let k = 2; k <= Math.min(MAX_CLUSTERS, points.length); k++) {
    const labels = points.map(() => 0);
    tree.group(k).children.forEach((branch, label) => {
      for (const index of branch.indices()) labels[index] = label;
    });
    candidates.push({ method: 'UPGMA', labels });
    for (let start = 0; start < KMEANS_STARTS; start++) {
      const { clusters } = kmeans(positions, k, { initialization: 'kmeans++', seed: seed + start });
      candidates.push({ method: 'k-means++', labels: clusters });
    }
  }
  return candidates.map((one) => ({ ...one, score: calinskiHarabasz(points, one.labels, VARIANCE_FLOOR) }));
}
