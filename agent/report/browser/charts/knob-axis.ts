import type { ScaleOptions } from '@observablehq/plot';
import { coordinate, type Knob } from '../../../../offline/surface/grid.js';

export const KNOB_NAMES = { cc: 'cc, files in flight', p: 'p, streams per file', pp: 'pp, requests queued' };

const PIXELS_PER_TICK = 26;

/** The inverse of `coordinate`. */
export const valueAt = (knob: Knob, position: number): number => Math.exp(position) - (knob === 'pp' ? 1 : 0);

export const evenly = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => from + ((to - from) * index) / (count - 1));

/** The coordinates that hold some values of a knob. */
export function spanOf(knob: Knob, values: number[], margin = 0): [number, number] {
  return [coordinate(knob, Math.min(...values)) - margin, coordinate(knob, Math.max(...values)) + margin];
}

/** A scale over a knob's coordinates, with a tick at each of `values` that has room. */
export function knobScale(knob: Knob, domain: [number, number], values: number[], pixels: number): ScaleOptions {
  const gap = (PIXELS_PER_TICK * (domain[1] - domain[0])) / pixels;
  const ticks: number[] = [];
  for (const position of values.map((value) => coordinate(knob, value))) {
    if (ticks.every((tick) => Math.abs(tick - position) >= gap)) ticks.push(position);
  }
  const tickFormat = (position: number) => String(Math.round(valueAt(knob, position)));
  return { domain, ticks, tickFormat, label: KNOB_NAMES[knob], labelAnchor: 'center', labelArrow: 'none' };
}
