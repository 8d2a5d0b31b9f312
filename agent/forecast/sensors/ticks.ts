/** Moments at even steps. Each is counted from the first, so that lateness does not add up. */
export class Ticks {
  private start = performance.now();
  private count = 1;

  constructor(private everyMs: number) {}

  get msToNext(): number {
    return this.start + this.count * this.everyMs - performance.now();
  }

  /** Moves on from the latest tick that is due, and tells how many before it were missed. */
  take(): number {
    const missed = Math.max(0, Math.floor(-this.msToNext / this.everyMs));
    this.count += missed + 1;
    return missed;
  }

  restart(everyMs: number): void {
    [this.start, this.count, this.everyMs] = [performance.now(), 1, everyMs];
  }
}

/** ISO 8601 to the microsecond, since a step may be as short as a millisecond. */
export function preciseTime(): string {
  const [steady, wall] = [performance.timeOrigin + performance.now(), Date.now()];
  // The steady clock is the finer, but does not follow when the system's is set.
  const now = Math.abs(steady - wall) < 2 ? steady : wall;
  return new Date(now).toISOString().replace('Z', `${String(Math.floor((now % 1) * 1000)).padStart(3, '0')}Z`);
}
