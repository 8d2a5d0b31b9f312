import { sumOf } from '../../../offline/statistics.js';
import type { Mark, Work } from './track.js';

const SHORTEST_WINDOW_SECONDS = 6;
/** In log rate: a window that differs by more than this from a shorter one reaches back past a change. */
const CHANGE = 0.3;
/** The part of a copy so far that slow start, an early burst or the tuner's samples may have coloured. */
const EARLY_SHARE = 0.4;
const SLICES = 4;

/** The rates of a copy's classes, over its latest steady stretch. */
export interface Pace {
  perSecond: Work[];
  seconds: number;
  /** The relative standard error of the total rate. */
  error: number;
}

/**
 * Takes the longest window that agrees with every shorter one, so that noise is averaged out and a change is followed.
 * Nothing before `since` counts. Null until there are two marks.
 */
export function paceOf(marks: readonly Mark[], since: number): Pace | null {
  const last = marks.at(-1);
  if (!last || last.at <= since) return null;
  const longest = last.at - Math.max(since, EARLY_SHARE * last.at);
  const markAt = (secondsAgo: number): Mark =>
    marks.findLast(({ at }) => at <= last.at - secondsAgo) ?? marks[0] ?? last;
  // Where sizes are unknown, only files show progress.
  const unit = amountOf(last, 'bytes') > 0 ? 'bytes' : 'files';
  const rateBetween = (from: Mark, to: Mark): number => (amountOf(to, unit) - amountOf(from, unit)) / (to.at - from.at);

  let seconds = Math.min(SHORTEST_WINDOW_SECONDS, longest);
  const shorter: number[] = [];
  while (seconds < longest) {
    shorter.push(rateBetween(markAt(seconds), last));
    const longer = Math.min(1.5 * seconds, longest);
    const rate = rateBetween(markAt(longer), last);
    // The shortest windows are the noisiest, and get the most room.
    if (shorter.some((other, index) => Math.abs(Math.log(rate / other)) > (CHANGE * (1 + 1 / (1 + index))) / 2)) break;
    seconds = longer;
  }

  const first = markAt(seconds);
  const span = last.at - first.at;
  if (span <= 0) return null;
  const rate = rateBetween(first, last);
  const cuts = Array.from({ length: SLICES + 1 }, (_, index) => markAt((span * index) / SLICES));
  const slices = cuts.slice(1).map((from, index) => rateBetween(from, cuts[index] ?? last) / rate - 1);
  return {
    perSecond: last.done.map(({ bytes, files }, index) => ({
      bytes: (bytes - (first.done[index]?.bytes ?? 0)) / span,
      files: (files - (first.done[index]?.files ?? 0)) / span,
    })),
    seconds: span,
    // A slice with no mark of its own counts as wholly unlike the rest.
    error: Math.sqrt(sumOf(slices, (off) => (Number.isFinite(off) ? off ** 2 : 1)) / (SLICES * (SLICES - 1))),
  };
}

const amountOf = ({ done }: Mark, unit: keyof Work): number => sumOf(done, (work) => work[unit]);
