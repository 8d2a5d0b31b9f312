import { type Setting, streamsOf } from '../../logs/record.js';
import type { Evidence } from '../evidence.js';
import { sameSetting } from '../limits.js';
import { describeMbps } from '../wording.js';
import { CROWD } from './moves.js';
import { type Noise, USUAL_NOISE } from './noise.js';
import { type Comparison, Readings } from './readings.js';
import type { Script } from './script.js';
import { PAYBACK, STEPS, type Step } from './steps.js';
import type { Measurement } from './tuner.js';

const SATURATED = 0.85;
const MOST_READINGS = 3;
/** No step explains a fall below this part of what its streams should keep. The load has changed. */
const COLLAPSE = 0.7;

export interface Summit {
  latest: Measurement;
  /** The rate before it, if throughput collapsed on the way. `latest` is then the fallen rate, and not the best. */
  fellFromMbps: number | null;
}

/**
 * Doubles each knob while that pays, or else halves the streams while that costs nothing. Gives the best it found.
 * `usualMbps` is what the starting setting gave before the load changed.
 */
export function* climb(
  start: Measurement,
  evidence: Evidence,
  noise: Noise,
  why: string,
  usualMbps: number,
): Script<Summit> {
  const readings = new Readings(evidence, noise);
  readings.add(start);
  let best = start.setting;
  let latest = start;
  let news = why;
  /** The rate of the best setting before the load changed, once it seems to have. */
  let upset = null as number | null;
  const hasTime = (payback: number) => latest.remainingSeconds >= payback * latest.seconds;
  const settled = () => ({ ...latest, setting: best, throughputMbps: readings.meanAt(best) });

  function* measure(setting: Setting, reason: string): Script<Setting> {
    latest = yield { setting, reason, sampling: true, expectedMbps: null };
    const leastExpected = readings.meanAt(best) * Math.min(1, streamsOf(latest.setting) / streamsOf(best));
    if (latest.throughputMbps < COLLAPSE * leastExpected) upset ??= readings.meanAt(best);
    readings.add(latest);
    return latest.setting;
  }

  /** Takes the step if there is room for it, time to repay it, and it does well enough against the reference. */
  function* attempt({ move, aim, payback, needs }: Step, reference = best): Script<boolean> {
    const wanted = move(best, evidence);
    if (!wanted || upset || !hasTime(payback)) return false;
    if (exceedsLink(readings.meanAt(reference), needs(reference, wanted, evidence), evidence)) return false;
    const tried = yield* measure(wanted, `${news}, so ${aim}.`);
    if (upset || sameSetting(tried, best)) return false;
    const judge = () => verdictOn(readings.compare(reference, tried), needs(reference, tried, evidence));
    // The second look at the reference shows a load that left just as the step was taken.
    for (const side of streamsOf(tried) > Math.max(CROWD, streamsOf(best)) ? [tried, reference] : []) {
      if (judge().passes && hasTime(PAYBACK.likely))
        yield* measure(side, 'So many streams have to prove their gain twice.');
    }
    while (judge().isClose && !upset && hasTime(PAYBACK.unlikely)) {
      const thinner = readings.countAt(reference) < readings.countAt(tried) ? reference : tried;
      if (readings.countAt(thinner) >= MOST_READINGS) break;
      // A setting that can no longer be run would never get its reading.
      if (!sameSetting(thinner, yield* measure(thinner, 'That was too close to call, so measuring again.'))) break;
    }
    news = `That gave ${describeMbps(readings.meanAt(tried))} against ${describeMbps(readings.meanAt(reference))}`;
    if (!upset && judge().passes) best = tried;
    return best === tried;
  }

  function* ascend(step: Step): Script<void> {
    for (let gained = true; gained && !isSaturated(settled(), evidence); ) gained = yield* attempt(step);
  }

  const hasFallen = start.throughputMbps < COLLAPSE * usualMbps;
  if (hasFallen) yield* attempt(STEPS.leap);
  yield* ascend(STEPS.streams);
  const streamsWereShort = !sameSetting(best, start.setting);
  if (!streamsWereShort) yield* ascend(STEPS.history);
  // Under new load trials are slow and noisy, so the finer steps wait for the next check.
  if (!hasFallen && best.cc > 1) yield* ascend(STEPS.p);
  if (!hasFallen) yield* ascend(STEPS.pp);
  // Each halving is held to the rate before the first, so that small losses cannot add up.
  const top = best;
  for (let kept = !streamsWereShort && !hasFallen; kept; ) kept = yield* attempt(STEPS.fewer, top);
  if (!upset) return { latest: settled(), fellFromMbps: null };
  // A setting that did well a moment ago is not to blame.
  const mayBeToBlame = !sameSetting(latest.setting, best) && readings.countAt(latest.setting) === 1;
  if (mayBeToBlame) yield* measure(best, 'That step cannot explain such a fall, so checking.');
  const hasRecovered = latest.throughputMbps >= COLLAPSE * upset;
  return hasRecovered ? { latest: settled(), fellFromMbps: null } : { latest, fellFromMbps: upset };
}

/** Whether a rate is so near the link's stated capacity that no setting can add much. Above it, the statement is wrong. */
export function isSaturated({ throughputMbps }: Measurement, { link }: Evidence): boolean {
  const used = throughputMbps / (link.bandwidthMbps ?? Infinity);
  return used >= SATURATED && used <= 1.1;
}

/** Whether a gain would take a rate past the link's stated capacity, where the rate does not already disprove that. */
function exceedsLink(mbps: number, gain: number, { link }: Evidence): boolean {
  const capacity = link.bandwidthMbps ?? Infinity;
  return gain > 1 && mbps <= capacity && mbps * gain > capacity;
}

/** A wrong move lasts, while a missed one gets another try at the next check. So unusual noise counts against a move. */
function verdictOn({ gain, error }: Comparison, needed: number): { passes: boolean; isClose: boolean } {
  const margin = gain - Math.log(needed);
  return {
    passes: margin > Math.max(0, error - Math.SQRT2 * USUAL_NOISE),
    isClose: margin > -error / 2 && margin < 2 * error,
  };
}
