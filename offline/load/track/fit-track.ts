import { meanOf } from '../../statistics.js';
import { LoadFilter } from './filter.js';
import { follow } from './follow.js';
import { blankTrack, type LoadTrack, PASSING_PARTS, type Passage, passage, type Reading } from './track.js';

const FEWEST_READINGS = 20;
/** The search runs the filter some forty times, so it looks only at the latest. */
const SEARCHED_READINGS = 350;
/** Each round tries every variance this much higher and lower. */
const FACTORS = [8, 4, 2];
/** Misses are scored as Student's t, so that stalls do not decide the fit. */
const DEGREES_OF_FREEDOM = 5;
/** Keeps the filter sound on a log with no noise at all. */
const LEAST_SCALE = 0.001;

/** The likeliest track for some readings, oldest first. Undefined with too few. */
export function fitTrack(all: readonly Reading[]): LoadTrack | undefined {
  const [first] = all;
  const readings = all.slice(-SEARCHED_READINGS);
  if (!first || readings.length < FEWEST_READINGS) return undefined;
  const passages = readings.map(({ at, slack }, index) => passage(readings[index - 1]?.at ?? at, at, slack));
  const trackOf = ([noise = 0, daily = 0, ...passing]: number[]) => blankTrack({ noise, daily, passing }, first.at - 1);
  const scale = LEAST_SCALE + meanOf(readings, ({ load }) => load ** 2);
  let best = [scale / 2, ...Array<number>(1 + PASSING_PARTS).fill(scale / 16)];
  let lowest = costOf(trackOf(best), readings, passages);
  const improves = (part: number, factor: number): boolean => {
    const tried = best.with(part, (best[part] as number) * factor);
    const cost = costOf(trackOf(tried), readings, passages);
    if (!(cost < lowest)) return false;
    [best, lowest] = [tried, cost];
    return true;
  };
  for (const factor of FACTORS) {
    for (const part of best.keys()) if (!improves(part, 1 / factor)) improves(part, factor);
  }
  return follow(trackOf(best), all);
}

/** Minus twice the log likelihood, up to a constant. */
function costOf(track: LoadTrack, readings: readonly Reading[], passages: Passage[]): number {
  const filter = new LoadFilter(track);
  let cost = 0;
  for (let index = 0; index < readings.length; index++) {
    const { load, transfers } = readings[index] as Reading;
    const noise = track.variances.noise / transfers;
    filter.pass(passages[index] as Passage);
    const variance = filter.variance + noise;
    const squaredMiss = (load - filter.load) ** 2 / variance;
    cost += Math.log(variance) + (DEGREES_OF_FREEDOM + 1) * Math.log1p(squaredMiss / (DEGREES_OF_FREEDOM - 2));
    filter.see(load, noise);
  }
  return cost;
}
