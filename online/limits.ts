import type { Setting } from '../logs/record.js';

/** The settings that a copy may use. */
export interface Limits {
  maxCc: number;
  maxP: number;
  maxPp: number;
  maxStreams: number;
  /** Knobs that the user fixed, or that the tool does not honour. */
  pinned: Partial<Setting>;
}

/** The allowed setting nearest to the wanted one. Over the stream limit p gives way first, as it buys less than cc. */
export function withinLimits(wanted: Setting, { maxCc, maxP, maxPp, maxStreams, pinned }: Limits): Setting {
  const cc = pinned.cc ?? wholeWithin(wanted.cc, 1, Math.min(maxCc, maxStreams / (pinned.p ?? 1)));
  const p = pinned.p ?? wholeWithin(wanted.p, 1, Math.min(maxP, maxStreams / cc));
  return { cc, p, pp: pinned.pp ?? wholeWithin(wanted.pp, 0, maxPp) };
}

export const sameSetting = (a: Setting, b: Setting): boolean => a.cc === b.cc && a.p === b.p && a.pp === b.pp;

const wholeWithin = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(Math.round(value), Math.floor(high)));
