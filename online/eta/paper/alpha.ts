import type { Mark } from '../../../logs/rules/rule.js';
import { meanOf, sumOf } from '../../../offline/statistics.js';
import type { PointModel } from '../model.js';

const ORIGIN: Mark = { seconds: 0, files: 0, bytes: 0 };

/** α: a least-squares line of time against finished files, from the rule's making on, read at its last file. */
export const alpha = (): PointModel => lineThrough([ORIGIN]);

/** α′: the same without the rule's making, so that its wait in the queue does not tilt the line. */
export const alphaPrime = (): PointModel => lineThrough([]);

const lineThrough = (first: Mark[]): PointModel => ({
  needsProgress: true,
  finished() {},
  predict({ files }, progress) {
    const points = [...first, ...(progress?.marks ?? [])];
    if (files === null || points.length < 2) return null;
    const [x, y] = [meanOf(points, (point) => point.files), meanOf(points, (point) => point.seconds)];
    const covariance = sumOf(points, (point) => (point.files - x) * (point.seconds - y));
    return y + ((files - x) * covariance) / sumOf(points, (point) => (point.files - x) ** 2);
  },
});
