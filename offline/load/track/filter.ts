import { clamp } from '../../statistics.js';
import { type LoadTrack, PARTS, type Passage, usualVariances } from './track.js';

/** In standard deviations. A stalled transfer moves the track no more than a miss of this size. */
const LARGEST_MISS = 2.5;

/** The Kalman filter of a track. It works on its own copy. */
export class LoadFilter {
  readonly means: Float64Array;
  readonly covariance: Float64Array;
  /** The load at the time that the filter has reached, and the variance of its error. */
  load = 0;
  variance = 0;
  private readonly usual: Float64Array;
  /** The covariance of each part with the load. */
  private readonly withLoad = new Float64Array(PARTS);

  constructor({ variances, means, covariance }: LoadTrack) {
    this.means = Float64Array.from(means);
    this.covariance = Float64Array.from(covariance);
    this.usual = Float64Array.from(usualVariances(variances));
  }

  pass({ kept, weights }: Passage): void {
    const { means, covariance, usual, withLoad } = this;
    this.load = 0;
    for (let row = 0, cell = 0; row < PARTS; row++) {
      const [rowKept, rowWeight] = [kept[row] as number, weights[row] as number];
      means[row] = (means[row] as number) * rowKept;
      this.load += (means[row] as number) * rowWeight;
      let sum = 0;
      for (let column = 0; column < row; column++, cell++) {
        const value = (covariance[cell] as number) * rowKept * (kept[column] as number);
        covariance[cell] = value;
        sum += value * (weights[column] as number);
        withLoad[column] = (withLoad[column] as number) + value * rowWeight;
      }
      const own = (usual[row] as number) + ((covariance[cell] as number) - (usual[row] as number)) * rowKept * rowKept;
      covariance[cell++] = own;
      withLoad[row] = sum + own * rowWeight;
    }
    let variance = 0;
    for (let part = 0; part < PARTS; part++) variance += (withLoad[part] as number) * (weights[part] as number);
    this.variance = Math.max(0, variance);
  }

  /** Takes a reading at the time reached, whose own error has the variance `noise`. */
  see(load: number, noise: number): void {
    const { means, covariance, withLoad } = this;
    const total = this.variance + noise;
    const reach = LARGEST_MISS * Math.sqrt(total);
    const miss = clamp(load - this.load, -reach, reach);
    for (let row = 0, cell = 0; row < PARTS; row++) {
      const gain = (withLoad[row] as number) / total;
      means[row] = (means[row] as number) + gain * miss;
      for (let column = 0; column <= row; column++, cell++) {
        covariance[cell] = (covariance[cell] as number) - gain * (withLoad[column] as number);
      }
    }
  }
}
