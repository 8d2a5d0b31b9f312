// The spline of offline/surface/interpolate.ts, read a point at a time. Most points lie on knots, and cost a look-up.
import type { Axes } from '../../offline/surface/grid.js';
import { type PackedGrid, unpack } from '../../offline/surface/packing.js';
import type { Place } from './place.js';

/** A grid's values at one cc, with pp varying fastest. */
export type Plane = readonly number[];

const unpacked = new WeakMap<PackedGrid, Plane[]>();

/** A plane for each knot of cc. */
export function planesOf(grid: PackedGrid, { cc, p, pp }: Axes): Plane[] {
  let planes = unpacked.get(grid);
  if (!planes) {
    const [values, size] = [unpack(grid), p.length * pp.length];
    planes = cc.map((_, knot) => values.slice(knot * size, (knot + 1) * size));
    unpacked.set(grid, planes);
  }
  return planes;
}

export function planeAt(planes: Plane[], { knot, weights }: Place): Plane {
  if (knot >= 0) return planes[knot] as Plane;
  const plane = (planes[0] as Plane).slice().fill(0);
  for (let row = 0; row < planes.length; row++) {
    const values = planes[row] as Plane;
    const weight = weights[row] as number;
    for (let at = 0; at < plane.length; at++) plane[at] = (plane[at] as number) + weight * (values[at] as number);
  }
  return plane;
}

export function valueAt(plane: Plane, ppKnots: number, p: Place, pp: Place): number {
  if (pp.knot >= 0) return alongP(plane, ppKnots, p, pp.knot);
  let value = 0;
  for (let knot = 0; knot < ppKnots; knot++) value += (pp.weights[knot] as number) * alongP(plane, ppKnots, p, knot);
  return value;
}

function alongP(plane: Plane, ppKnots: number, { knot, weights }: Place, ppKnot: number): number {
  if (knot >= 0) return plane[knot * ppKnots + ppKnot] as number;
  let value = 0;
  for (let row = 0; row < weights.length; row++) {
    value += (weights[row] as number) * (plane[row * ppKnots + ppKnot] as number);
  }
  return value;
}
