import type { Setting } from '../../logs/record.js';

export const KNOBS = ['cc', 'p', 'pp'] as const;
export type Knob = keyof Setting;

/** Rising values of each knob. A grid has one number for every combination, with pp varying fastest, then p. */
export type Axes = Record<Knob, number[]>;

/** Knobs act by ratio, so surfaces lie over their logarithms. pp starts at 0. */
export const coordinate = (knob: Knob, value: number): number => Math.log(knob === 'pp' ? value + 1 : value);

/** How far apart two settings are, in coordinates. */
export const settingDistance = (a: Setting, b: Setting): number =>
  Math.hypot(Math.log(a.cc / b.cc), Math.log(a.p / b.p), Math.log((a.pp + 1) / (b.pp + 1)));

export const settingKey = ({ cc, p, pp }: Setting): string => `${cc} ${p} ${pp}`;

export const gridSize = ({ cc, p, pp }: Axes): number => cc.length * p.length * pp.length;

/** Every setting, in grid order. */
export function settingsOf(axes: Axes): Setting[] {
  const settings: Setting[] = [];
  for (const cc of axes.cc) for (const p of axes.p) for (const pp of axes.pp) settings.push({ cc, p, pp });
  return settings;
}

/** The grid index of the knot nearest to a setting. */
export function nearestKnot(axes: Axes, setting: Setting): number {
  const row = nearestOnAxis(axes, 'cc', setting.cc) * axes.p.length + nearestOnAxis(axes, 'p', setting.p);
  return row * axes.pp.length + nearestOnAxis(axes, 'pp', setting.pp);
}

/** How far a value is from the nearest knot of its axis, in coordinates. */
export function gapToKnot(axes: Axes, knob: Knob, value: number): number {
  const knot = axes[knob][nearestOnAxis(axes, knob, value)] ?? value;
  return Math.abs(coordinate(knob, value) - coordinate(knob, knot));
}

/** A knot's place along each axis. */
export function placeOf({ p, pp }: Axes, index: number): Record<Knob, number> {
  const row = Math.floor(index / pp.length);
  return { cc: Math.floor(row / p.length), p: row % p.length, pp: index % pp.length };
}

function nearestOnAxis(axes: Axes, knob: Knob, value: number): number {
  const knots = axes[knob];
  const above = knots.findIndex((knot) => knot >= value);
  if (above < 0) return knots.length - 1;
  if (above === 0 || knots[above] === value) return above;
  const middle = (coordinate(knob, knots[above - 1] ?? value) + coordinate(knob, knots[above] ?? value)) / 2;
  return coordinate(knob, value) < middle ? above - 1 : above;
}
