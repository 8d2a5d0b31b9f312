import { type Limits, withinLimits } from '../limits.js';
import type { TunerFactory } from '../tuners/policy.js';
import { type Script, scripted } from '../tuners/script.js';
import { probe } from './decisions.js';

const DEFAULTS = {
  /** Each further file in flight must add this factor to be worth it. Falcon's own is 1.02. */
  penalty: 1.001,
  startCc: 32,
  /** Falcon tunes cc alone. */
  p: 8,
  pp: 2,
};

/**
 * Gradient ascent on the utility T / penaltyⁿ over concurrency n. A step is θ·⌈n·r⌉, where r is the utility's slope
 * relative to the last utility, and θ counts the steps taken in the same direction.
 */
export function falcon(overrides: Partial<typeof DEFAULTS> = {}): TunerFactory {
  return (_, { limits }) => scripted(ascend(limits, { ...DEFAULTS, ...overrides }));
}

function* ascend(limits: Limits, { penalty, startCc, p, pp }: typeof DEFAULTS): Script {
  const settingAt = (cc: number) => withinLimits({ cc, p, pp }, limits);
  let n = settingAt(startCc).cc;
  let last: { n: number; utility: number } | undefined;
  let [direction, theta] = [0, 0];
  for (;;) {
    const { throughputMbps } = yield probe(settingAt(n), 'Probing the slope of the utility.');
    const utility = throughputMbps / penalty ** n;
    const slope = last && last.n !== n && last.utility > 0 ? (utility / last.utility - 1) / (n - last.n) : 0;
    const heading = slope < 0 ? -1 : 1;
    theta = heading === direction ? theta + 1 : 1;
    direction = heading;
    last = { n, utility };
    const next = settingAt(n + heading * theta * Math.max(1, Math.ceil(n * Math.abs(slope)))).cc;
    // Against a limit it steps back by one, since a slope needs two points.
    n = next === n ? settingAt(n - heading).cc : next;
  }
}
