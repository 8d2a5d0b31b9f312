import { groupBy, sumOf } from '../statistics.js';

/** A feature vector and the number of records that share it. */
export interface WeightedPoint {
  position: number[];
  weight: number;
}

/**
 * CH = (between / (k − 1)) / (within / (n − k)), with sums of squared distances. Higher is better.
 * Logs repeat a few vectors, which makes `within` zero; `varianceFloor` keeps such partitions comparable.
 */
export function calinskiHarabasz(points: WeightedPoint[], labels: number[], varianceFloor = 0): number {
  const clusters = [...groupBy(points, (_, index) => labels[index]).values()];
  if (clusters.length < 2) return 0;
  const whole = centroidOf(points);
  let between = 0;
  let within = 0;
  for (const members of clusters) {
    const centre = centroidOf(members);
    between += centre.weight * distance(centre.position, whole.position) ** 2;
    within += sumOf(members, ({ position, weight }) => weight * distance(position, centre.position) ** 2);
  }
  return between / (clusters.length - 1) / (within / Math.max(1, whole.weight - clusters.length) + varianceFloor);
}

export function centroidOf(points: WeightedPoint[]): WeightedPoint {
  const weight = sumOf(points, (point) => point.weight);
  const position = (points[0]?.position ?? []).map(
    (_, axis) => sumOf(points, (point) => point.weight * (point.position[axis] ?? 0)) / weight,
  );
  return { position, weight };
}

export const distance = (a: number[], b: number[]): number =>
  Math.sqrt(sumOf(a, (value, axis) => (value - (b[axis] ?? 0)) ** 2));
