import { InputError } from '../input-error.js';

export const MOST_VALUES = 2_000_000;

/**
 * Puts values in order at their usual spacing. A gap becomes missing values, and values that share a step become their
 * mean. Each is placed from the one before, so that months, or a clock that runs a little slow, open no false gaps.
 */
export function evenlySpaced(
  places: Float64Array,
  values: Float64Array,
  file: string,
  warn: (message: string) => void,
): { spaced: Float64Array; last: number; step: number } {
  const rows = Array.from(places, (place, row) => ({ place, value: values[row] ?? NaN }))
    .filter(({ place }) => !Number.isNaN(place))
    .sort((a, b) => a.place - b.place);
  const distances = Float64Array.from(rows.slice(1), ({ place }, row) => place - (rows[row]?.place ?? 0))
    .filter((distance) => distance > 0)
    .sort();
  const step = distances[(distances.length - 1) >> 1];
  if (step === undefined) return { spaced: values, last: NaN, step: 0 };

  const spaced: number[] = [];
  let last = (rows[0]?.place ?? 0) - step;
  let [inStep, shared, skipped] = [0, 0, 0];
  for (const { place, value } of rows) {
    const ahead = Math.round((place - last) / step);
    if (spaced.length + ahead > MOST_VALUES) {
      throw new InputError(`${file}: with its gaps, the series is over ${MOST_VALUES} steps long. Is a time mistyped?`);
    }
    for (let added = 0; added < ahead; added++) spaced.push(NaN);
    if (ahead > 0) [last, inStep, skipped] = [place, 0, skipped + ahead - 1];
    else shared++;
    if (Number.isNaN(value)) continue;
    const mean = spaced.at(-1) ?? NaN;
    spaced[spaced.length - 1] = ++inStep === 1 ? value : mean + (value - mean) / inStep;
  }
  if (skipped > 0) warn(`no row for ${skipped} of ${spaced.length} steps, which count as missing`);
  if (shared > 0) warn(`${shared} of ${rows.length} rows fell in the step of another, and their mean is used`);
  return { spaced: Float64Array.from(spaced), last, step };
}
