import { InputError } from '../../logs/input-error.js';
import { checkValue, MAX_FIT_VALUES, MIN_SPREAD } from './limits.js';
import { zeros } from './zeros.js';

/** Checked values to fit to, with NaN for the missing. The first is present. */
export interface Series {
  values: Float64Array;
  present: number;
  mean: number;
  /** The furthest that a value lies from the first: zero for a constant series. */
  spread: number;
}

export function seriesOf(input: ArrayLike<number>): Series {
  let start = Math.max(0, input.length - MAX_FIT_VALUES);
  while (Number.isNaN(input[start])) start++;
  const values = zeros(input.length - start);
  // Summing from the first value keeps a constant's mean exact, and the digits of small changes on a large level.
  const first = input[start] ?? 0;
  let present = 0;
  let sum = 0;
  let spread = 0;
  for (let t = 0; t < values.length; t++) {
    const value = checkValue(input[start + t] as number);
    values[t] = value;
    if (Number.isNaN(value)) continue;
    present++;
    sum += value - first;
    spread = Math.max(spread, Math.abs(value - first));
  }
  if (spread > 0 && spread < MIN_SPREAD) {
    throw new InputError(`The values differ by less than ${MIN_SPREAD}, too little to square: use a smaller unit`);
  }
  return { values, present, mean: first + sum / Math.max(1, present), spread };
}

/** About zero and of about unit size, so that estimates do not depend on the unit. */
export function standardized({ values, mean, spread }: Series): Float64Array {
  const scaled = zeros(values.length);
  for (let t = 0; t < values.length; t++) scaled[t] = ((values[t] ?? 0) - mean) / (spread || 1);
  return scaled;
}

/** One past the last value that is present. */
export function endOfPresent(values: Float64Array): number {
  let end = values.length;
  while (Number.isNaN(values[end - 1])) end--;
  return end;
}
