import { median } from '../../offline/statistics.js';
import type { Evidence } from '../evidence.js';
import { sameSetting } from '../limits.js';
import type { Measurement } from './tuner.js';

/** How much the readings of a steady link vary, in log throughput. */
export const USUAL_NOISE = 0.05;
const REMEMBERED_STEPS = 15;
/** The median distance between two draws of a Gaussian, in standard deviations. */
const MEDIAN_STEP = 0.954;

/** How much readings of one setting vary during a copy. It is a median, so a change of load does not count as noise. */
export class Noise {
  private steps: number[];
  private readonly previous: Measurement[] = [];

  /** Until the copy shows otherwise, readings are taken to vary as those of a rich history did. */
  constructor({ history }: Evidence) {
    const spreads = history && !history.thin ? history.levels.map((level) => level.predict(level.optimum).spread) : [];
    const assumed = MEDIAN_STEP * (median(spreads) ?? USUAL_NOISE);
    this.steps = [assumed, assumed, assumed];
  }

  add(measurement: Measurement): void {
    const index = this.previous.findIndex(({ setting }) => sameSetting(setting, measurement.setting));
    const [before] = index < 0 ? [] : this.previous.splice(index, 1);
    this.previous.push(measurement);
    if (!before) return;
    const step = Math.abs(Math.log(measurement.throughputMbps / before.throughputMbps));
    this.steps = [...this.steps, step].slice(-REMEMBERED_STEPS);
  }

  get deviation(): number {
    return Math.max(USUAL_NOISE, (median(this.steps) ?? 0) / MEDIAN_STEP);
  }
}
