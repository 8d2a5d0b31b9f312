import { figure } from '../text/figures.js';

/** Round numbers from zero, the last at or past `most`. */
export function ticksUpTo(most: number): number[] {
  if (!(most > 0)) return [0, 1];
  const unit = 10 ** Math.floor(Math.log10(most / 4));
  const step = unit * ([1, 2, 5].find((times) => 4 * times * unit >= most) ?? 10);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step);
}

export const tickLabel = (tick: number): string =>
  tick >= 1e5 || (tick > 0 && tick < 1e-3) ? Number(tick.toPrecision(2)).toExponential() : figure(tick);
