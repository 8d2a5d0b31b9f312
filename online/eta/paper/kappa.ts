import { GOOD, type PointModel, RECENT_RULES, remember } from '../model.js';

const RULES_BETWEEN_FITS = 50;

/** κ: the constant that would have been a good prediction for the most past rules. */
export function kappa(): PointModel {
  const times: number[] = [];
  let constant: number | null = null;
  let unfitted = 0;
  return {
    finished({ seconds }) {
      remember(times, seconds, RECENT_RULES);
      unfitted++;
    },
    predict() {
      if (unfitted > Math.min(RULES_BETWEEN_FITS, times.length / 10)) [constant, unfitted] = [bestConstant(times), 0];
      return constant;
    },
  };
}

/** A constant is good for the times from c / 1.1 to c / 0.9, so the fullest such window decides. */
export function bestConstant(times: readonly number[]): number {
  const sorted = Float64Array.from(times).sort();
  let best = { count: 0, constant: 0 };
  let first = 0;
  sorted.forEach((longest, last) => {
    while ((sorted[first] as number) * (1 + GOOD) < longest * (1 - GOOD)) first++;
    const constant = ((sorted[first] as number) * (1 + GOOD) + longest * (1 - GOOD)) / 2;
    if (last - first + 1 > best.count) best = { count: last - first + 1, constant };
  });
  return best.constant;
}
