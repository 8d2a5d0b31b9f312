import { type Axes, coordinate, type Knob } from './grid.js';
import { splineWeights } from './spline.js';

/**
 * Reads grids at other settings: a natural bicubic spline over (log cc, log p) for each pp knot, and a cubic spline
 * across pp. A tensor-product spline can be applied one axis at a time, which makes a whole grid of targets cheap.
 */
export function interpolator(knots: Axes, targets: Axes): (grid: readonly number[]) => number[] {
  const weightsFor = (knob: Knob) => {
    const xs = knots[knob].map((knot) => coordinate(knob, knot));
    return targets[knob].map((target) => splineWeights(xs, coordinate(knob, target)));
  };
  const [cc, p, pp] = [weightsFor('cc'), weightsFor('p'), weightsFor('pp')];
  return (grid) => {
    const alongCc = applyAlongAxis(grid, cc, knots.cc.length, knots.p.length * knots.pp.length);
    const alongP = applyAlongAxis(alongCc, p, knots.p.length, knots.pp.length);
    return applyAlongAxis(alongP, pp, knots.pp.length, 1);
  };
}

/** `stride` is the distance in the grid between neighbours on the axis. */
function applyAlongAxis(grid: readonly number[], targets: number[][], knots: number, stride: number): number[] {
  const result: number[] = [];
  for (let block = 0; block < grid.length; block += knots * stride) {
    for (const weights of targets) {
      for (let offset = block; offset < block + stride; offset++) {
        let value = 0;
        for (let knot = 0; knot < knots; knot++) value += (weights[knot] ?? 0) * (grid[offset + knot * stride] ?? 0);
        result.push(value);
      }
    }
  }
  return result;
}
