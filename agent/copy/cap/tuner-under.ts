import type { Evidence } from '../../../online/evidence.js';
import { cappedTuner } from '../../../online/tuners/capped.js';
import type { Tuner } from '../../../online/tuners/tuner.js';
import type { RateCap } from './rate-cap.js';

/** The tuner of one capped flow. Size classes are read at different times, so their sum can miss a cap that is met. */
export function tunerUnder(cap: RateCap, uncapped: () => Tuner, evidence: Evidence): Tuner {
  const tuner = cappedTuner(uncapped, evidence, () => cap.mbps);
  return {
    start: () => tuner.start(),
    observe(measurement) {
      const least = cap.wasUsedUp(measurement.seconds) ? cap.mbps : 0;
      return tuner.observe({ ...measurement, throughputMbps: Math.max(measurement.throughputMbps, least) });
    },
  };
}
