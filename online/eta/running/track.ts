import { sumOf } from '../../../offline/statistics.js';
import type { ClassStanding, Standing } from './standing.js';

/** Silence is a stall once it lasts this long, and this many times the longest of the recent gaps. */
const STALL = { seconds: 5, gaps: 3 };
const GAP_MEMORY_SECONDS = 60;
const MOST_MARKS = 512;

export interface Work {
  bytes: number;
  files: number;
}

/** The work that each class had done, at a time on a clock that stands still in stalls and pauses. */
export interface Mark {
  at: number;
  done: Work[];
}

/** The course of one pair of endpoints. It starts with the first work done, so start-up is no part of any rate. */
export class Track {
  /** One for each time that work was seen to be done. The older are thinned out. */
  marks: Mark[] = [];
  private silentSeconds = 0;
  private usualGap = 0;

  constructor(private latest: Standing) {}

  get stalledSeconds(): number {
    return this.silentSeconds > Math.max(STALL.seconds, STALL.gaps * this.usualGap) && this.marks.length > 0
      ? this.silentSeconds
      : 0;
  }

  /** How long the work now under way has had to show itself. */
  get quietSeconds(): number {
    return Math.min(this.silentSeconds, this.usualGap);
  }

  add(standing: Standing): void {
    const before = this.latest;
    this.latest = standing;
    if (standing.capBytesPerSecond !== 0) this.silentSeconds += standing.seconds - before.seconds;
    const steps = standing.classes.map((now, index) => stepBetween(before.classes[index] ?? now, now));
    if (sumOf(steps, ({ bytes, files }) => bytes + files) === 0) return;

    const last = this.marks.at(-1);
    const gap = this.stalledSeconds > 0 ? this.usualGap : this.silentSeconds;
    // Stalls that keep coming are the copy's pace, and so the next is counted.
    this.usualGap = Math.max(this.silentSeconds, this.usualGap * Math.exp(-gap / GAP_MEMORY_SECONDS));
    this.silentSeconds = 0;
    const done = steps.map(({ bytes, files }, index) => ({
      bytes: bytes + (last?.done[index]?.bytes ?? 0),
      files: files + (last?.done[index]?.files ?? 0),
    }));
    this.marks.push({ at: last ? last.at + gap : 0, done });
    if (this.marks.length > MOST_MARKS) this.marks = thinned(this.marks);
  }
}

/** Work that has to be done again adds to what is left, and takes nothing from the rate. */
const stepBetween = (before: ClassStanding, now: ClassStanding): Work => ({
  bytes: Math.max(0, before.bytesLeft - now.bytesLeft),
  files: Math.max(0, before.filesLeft - now.filesLeft),
});

/** Keeps marks apart by a twentieth of their age. */
function thinned(marks: readonly Mark[]): Mark[] {
  const now = marks.at(-1)?.at ?? 0;
  let keptAt = -Infinity;
  return marks.filter(({ at }) => {
    if (at - keptAt < (now - at) / 20) return false;
    keptAt = at;
    return true;
  });
}
