import { InputError } from '../../logs/input-error.js';
import type { Spec } from './spec-types.js';

export const MAX_STEPS = 10_000;
/** Scoring keeps every open prediction, so its memory grows with the square of this. */
export const MAX_LEADS = 1000;
/** A longer series is fitted by its latest values. */
export const MAX_FIT_VALUES = 100_000;
/** For AR and BM, which need no search through the series. */
export const MAX_LAGS = 256;
export const MAX_ORDER = 32;
export const MAX_DIFFERENCES = 2;
/** Variances are squares, which must neither overflow nor vanish. */
export const MAX_MAGNITUDE = 1e140;
export const MIN_SPREAD = 1e-140;

export function checkWhole(what: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${what} must be a whole number from ${least} to ${most}, not ${value}`);
}

export const checkSteps = (steps: number): number => checkWhole('The number of steps', steps, 1, MAX_STEPS);

export function checkValue(value: number): number {
  if (typeof value === 'number' && !(Math.abs(value) > MAX_MAGNITUDE)) return value;
  throw new InputError(
    `Values to forecast must be numbers between -${MAX_MAGNITUDE} and ${MAX_MAGNITUDE}, not ${value}`,
  );
}

/** Two values for each coefficient, one for each difference, and two for the mean and the variance. */
export function fewestValues(spec: Spec): number {
  if (spec.kind === 'REFIT') return fewestValues(spec.inner);
  if (!('q' in spec)) return 2;
  return 2 * (spec.p + spec.q) + (spec.d === 'd' ? 2 : Math.floor(spec.d)) + 2;
}
