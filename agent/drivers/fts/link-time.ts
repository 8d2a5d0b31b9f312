import type { FileStatus } from './jobs/status.js';

/** In seconds, on the server's clock. */
export interface Span {
  start: number;
  end: number;
}

/** From a file's start to its end, which leaves the queue out. Those are whole seconds, so a short file needs its own timer. */
export function spanOf({ start_time: start, finish_time: finish, tx_duration: copying }: FileStatus): Span | null {
  if (!start) return null;
  const end = Math.max(finish ?? start, start + (copying ?? 0));
  return end > start ? { start, end } : null;
}

/**
 * Shares out the time during which anything was moving: a file is charged 1/n of each moment when n files were. So for
 * any set of files, bytes over charged seconds is the rate of all channels together, however many the server allowed.
 */
export class LinkTime {
  /** Ended, but beside files that have not. */
  private past: Span[] = [];

  /** The seconds to charge each span that has just ended, given when the files still moving started. */
  charge(ended: readonly Span[], stillMoving: readonly number[]): number[] {
    if (ended.length === 0) return [];
    const spans = [...this.past, ...ended];
    const changes = [
      ...stillMoving.map((at) => ({ at, by: 1 })),
      ...spans.flatMap(({ start, end }) => [
        { at: start, by: 1 },
        { at: end, by: -1 },
      ]),
    ].sort((a, b) => a.at - b.at);

    const chargeUntil = new Map<number, number>();
    let [moving, charge, last] = [0, 0, 0];
    for (const { at, by } of changes) {
      if (moving > 0) charge += (at - last) / moving;
      chargeUntil.set(at, charge);
      [moving, last] = [moving + by, at];
    }
    const earliest = Math.min(...stillMoving);
    this.past = spans.filter(({ end }) => end > earliest);
    return ended.map(({ start, end }) => (chargeUntil.get(end) ?? 0) - (chargeUntil.get(start) ?? 0));
  }
}
