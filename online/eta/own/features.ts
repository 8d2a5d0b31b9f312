import type { Request } from '../../../logs/rules/rule.js';
import { DAY_MS } from '../../../offline/route/transfers.js';
import { clamp } from '../../../offline/statistics.js';

/** A quantity on which a correction depends: a broken line in its logarithm, with knots at first × stepⁿ. */
interface Axis {
  of(request: Request): number | null;
  first: number;
  step: number;
  knots: number;
}

export const fileBytesOf = ({ files, bytes }: Request): number | null => files && bytes / files;

/** Channels beyond the number of files stay idle. */
export const usedCc = ({ cc, files }: Request): number | null => cc && Math.min(cc, files ?? cc);

export const AXES: Axis[] = [
  { of: usedCc, first: 1, step: 2, knots: 8 },
  { of: ({ p }) => p, first: 1, step: 2, knots: 6 },
  { of: ({ pp }) => (pp === null ? null : pp + 1), first: 1, step: 3, knots: 4 },
  { of: fileBytesOf, first: 2 ** 14, step: 8, knots: 8 },
  { of: ({ bytes }) => bytes, first: 2 ** 20, step: 8, knots: 8 },
];

/** The time of day is one more broken line, which ends where it begins. Less is expected of it than of the others. */
export const DAY_KNOTS = 8;
const DAY_WEIGHT = 0.3;

/** Where a rule lies among the knots of all the axes, numbered in a row, and which rules are of its very kind. */
export interface Features {
  knots: number[];
  weights: number[];
  /** The same for rules of a like file size and the same setting, to a factor of two. */
  kind: number;
}

export function featuresOf(request: Request): Features {
  const knots: number[] = [];
  const weights: number[] = [];
  let offset = 0;
  for (const axis of AXES) {
    const value = axis.of(request);
    if (value !== null) {
      const position = clamp(Math.log(value / axis.first) / Math.log(axis.step), 0, axis.knots - 1);
      const below = Math.min(Math.floor(position), axis.knots - 2);
      knots.push(offset + below, offset + below + 1);
      weights.push(1 - (position - below), position - below);
    }
    offset += axis.knots;
  }
  const hour = ((request.createdAt % DAY_MS) / DAY_MS) * DAY_KNOTS;
  knots.push(offset + Math.floor(hour), offset + (Math.floor(hour + 1) % DAY_KNOTS));
  weights.push(DAY_WEIGHT * (1 - (hour % 1)), DAY_WEIGHT * (hour % 1));
  const { p, pp } = request;
  const traits = [usedCc(request), p, pp && 2 * pp, Math.sqrt(fileBytesOf(request) ?? 0)];
  const kind = traits.reduce((key: number, value) => key * 64 + Math.round(Math.log2(2 * (value ?? 0) + 1)), 0);
  return { knots, weights, kind };
}
