import type { Setting } from '../../logs/record.js';
import { clamp, minBy } from '../statistics.js';
import { type Axes, settingsOf } from './grid.js';
import { interpolator } from './interpolate.js';

const STARTS = 3;
const NEWTON_STEPS = 6;
/** The step of the finite differences, and the longest move, in log coordinates. */
const H = 0.01;
const MAX_MOVE = 0.35;

/**
 * The whole setting between the knots at which the spline rises above all of them, if there is one.
 * Newton's method climbs from the highest knots, where the Hessian is negative definite or along the boundary.
 */
export function peakBetweenKnots(axes: Axes, grid: readonly number[]): Setting | null {
  const lowestStart = new Float64Array(grid).sort().at(-STARTS) ?? Number.NEGATIVE_INFINITY;
  const highest = heights(settingsOf(axes), grid)
    .filter(({ height }) => height >= lowestStart)
    .sort((a, b) => b.height - a.height)
    .slice(0, STARTS);
  const neighbours = highest.flatMap(({ setting }) => {
    // pp stays at its knot, so only that layer of the grid is read.
    const layerAxes = { ...axes, pp: [setting.pp] };
    const place = axes.pp.indexOf(setting.pp);
    const layer = grid.filter((_, knot) => knot % axes.pp.length === place);
    const { cc, p, pp } = climb(layerAxes, layer, setting);
    if (cc === setting.cc && p === setting.p) return [];
    const around = { cc: [Math.floor(cc), Math.ceil(cc)], p: [Math.floor(p), Math.ceil(p)], pp: [pp] };
    return heights(settingsOf(around), interpolator(layerAxes, around)(layer));
  });
  const peak = minBy(neighbours, ({ height }) => -height);
  return peak && peak.height > (highest[0]?.height ?? 0) + 1e-9 ? peak.setting : null;
}

const heights = (settings: Setting[], grid: readonly number[]) =>
  settings.map((setting, index) => ({ setting, height: grid[index] ?? 0 }));

function climb(axes: Axes, grid: readonly number[], start: Setting): Setting {
  let { cc, p } = start;
  const stencil = (value: number) => [value * Math.exp(-H), value, value * Math.exp(H)];
  const inside = (knots: number[], value: number) => clamp(value, knots[0] ?? value, knots.at(-1) ?? value);
  const isInterior = (knots: number[], value: number) => stencil(value).every((near) => inside(knots, near) === near);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const around = interpolator(axes, { cc: stencil(cc), p: stencil(p), pp: [start.pp] })(grid);
    const [alongCc, alongP] = newtonMove(around, isInterior(axes.cc, cc), isInterior(axes.p, p));
    if (Math.hypot(alongCc, alongP) < H) break;
    cc = inside(axes.cc, cc * Math.exp(clamp(alongCc, -MAX_MOVE, MAX_MOVE)));
    p = inside(axes.p, p * Math.exp(clamp(alongP, -MAX_MOVE, MAX_MOVE)));
  }
  return { cc, p, pp: start.pp };
}

/** The move to the stationary point, from a 3 × 3 stencil. A knob on the boundary stays there. */
function newtonMove(around: number[], ccIsFree: boolean, pIsFree: boolean): [number, number] {
  const f = (x: number, y: number) => around[3 * (x + 1) + y + 1] ?? 0;
  const fx = (f(1, 0) - f(-1, 0)) / (2 * H);
  const fy = (f(0, 1) - f(0, -1)) / (2 * H);
  const fxx = (f(1, 0) - 2 * f(0, 0) + f(-1, 0)) / H ** 2;
  const fyy = (f(0, 1) - 2 * f(0, 0) + f(0, -1)) / H ** 2;
  const fxy = (f(1, 1) - f(1, -1) - f(-1, 1) + f(-1, -1)) / (4 * H ** 2);
  const determinant = fxx * fyy - fxy ** 2;
  if (ccIsFree && pIsFree && fxx < 0 && determinant > 0) {
    return [(fxy * fy - fyy * fx) / determinant, (fxy * fx - fxx * fy) / determinant];
  }
  return [ccIsFree && fxx < 0 ? -fx / fxx : 0, pIsFree && fyy < 0 ? -fy / fyy : 0];
}
