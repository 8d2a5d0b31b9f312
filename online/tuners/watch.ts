import { describeMbps } from '../wording.js';
import type { Noise } from './noise.js';
import type { Script } from './script.js';
import type { Measurement } from './tuner.js';

/** In log throughput. A change counts when it is both worth acting on and well clear of the noise. */
const LEAST_CHANGE = 0.15;
const NOISE_MULTIPLE = 2.5;
const NEWEST_WEIGHT = 0.25;

export interface Change {
  latest: Measurement;
  reason: string;
  /** The rate before it. */
  usualMbps: number;
  /** True when nothing has changed but time: a setting that falls short of a freed link shows no sign of it. */
  isRoutine: boolean;
}

/** Holds a setting until two readings in a row are off its usual rate in the same direction, or it is due a check. */
export function* watchForChange(settled: Measurement, noise: Noise, recheckSeconds: number): Script<Change> {
  const { setting } = settled;
  let usual = Math.log(settled.throughputMbps);
  let stray = 0;
  let reason = `Settling on the fewest streams that reached ${describeMbps(settled.throughputMbps)}.`;

  for (let held = 0; ; ) {
    const latest = yield { setting, reason, sampling: stray !== 0, expectedMbps: Math.exp(usual) };
    const rate = describeMbps(latest.throughputMbps);
    const offset = Math.log(latest.throughputMbps) - usual;
    const isStray = Math.abs(offset) > Math.max(LEAST_CHANGE, NOISE_MULTIPLE * noise.deviation);
    if (isStray && offset * stray > 0) return changeFrom(Math.exp(usual), latest);
    stray = isStray ? offset : 0;
    reason = isStray ? `${rate} may be noise, so checking it.` : `Holding at ${rate}.`;
    if (isStray) continue;

    usual += NEWEST_WEIGHT * offset;
    held += latest.seconds;
    if (held >= recheckSeconds)
      return {
        latest,
        reason: `The setting has held for ${Math.round(held)} s`,
        usualMbps: Math.exp(usual),
        isRoutine: true,
      };
  }
}

export function changeFrom(usualMbps: number, latest: Measurement): Change {
  const direction = latest.throughputMbps > usualMbps ? 'risen' : 'fallen';
  const reason = `Throughput has ${direction} from ${describeMbps(usualMbps)} to ${describeMbps(latest.throughputMbps)}`;
  return { latest, reason, usualMbps, isRoutine: false };
}
