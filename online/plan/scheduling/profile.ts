/** A hop may be cut short by this share of its time, so that rounding does not keep it out of a gap of its own size. */
const ROUNDING = 1e-11;

/** How much of a link, a group or a relay's storage is taken over time. */
export class Profile {
  // Each level holds from its time until the next. The last is always 0. Nothing can start before the first.
  private readonly times = [0];
  private readonly levels = [0];

  /** Past `mostSteps`, the oldest steps count as full: the paper's fake task between one chunk and the next. */
  constructor(
    private readonly capacity: number,
    private readonly mostSteps: number,
  ) {}

  /** The first time at or after `from` at which `amount` is free for `seconds`. */
  earliest(from: number, seconds: number, amount: number): number {
    const { times, levels } = this;
    const [most, needed] = [this.capacity - amount, seconds * (1 - ROUNDING)];
    let start = Math.max(from, times[0] ?? 0);
    for (let step = this.stepAt(start); step < times.length - 1; step++) {
      const next = times[step + 1] ?? 0;
      if ((levels[step] ?? 0) > most) start = next;
      else if (start + needed <= next) break;
    }
    return start;
  }

  /** Where something that `earliest` let start at `start` must end, at the latest `end`. */
  trim(start: number, end: number, amount: number): number {
    const { times, levels } = this;
    for (let step = this.stepAt(start) + 1; (times[step] ?? end) < end; step++) {
      if ((levels[step] ?? 0) > this.capacity - amount) return times[step] ?? end;
    }
    return end;
  }

  /** The first time at or after `start` from which `amount` stays free until `end`. It may be past `end`. */
  clearFrom(start: number, end: number, amount: number): number {
    const { times, levels } = this;
    for (let step = this.stepAt(end); step >= 0 && (times[step + 1] ?? Infinity) > start; step--) {
      const isFull = (levels[step] ?? 0) > this.capacity - amount;
      if (isFull && (times[step] ?? 0) < end) return times[step + 1] ?? end;
    }
    return Math.max(start, times[0] ?? 0);
  }

  take(start: number, end: number, amount: number): void {
    if (end <= start) return;
    const { times, levels } = this;
    const [first, last] = [this.splitAt(start), this.splitAt(end)];
    for (let step = first; step < last; step++) levels[step] = (levels[step] ?? 0) + amount;
    if (levels[last] === levels[last - 1]) this.drop(last, 1);
    if (levels[first] === levels[first - 1]) this.drop(first, 1);
    if (times.length > this.mostSteps) this.drop(0, Math.ceil(this.mostSteps / 8));
  }

  private drop(step: number, count: number): void {
    this.times.splice(step, count);
    this.levels.splice(step, count);
  }

  private splitAt(time: number): number {
    const step = this.stepAt(time);
    if ((this.times[step] ?? 0) >= time) return step;
    this.times.splice(step + 1, 0, time);
    this.levels.splice(step + 1, 0, this.levels[step] ?? 0);
    return step + 1;
  }

  private stepAt(time: number): number {
    let [low, high] = [0, this.times.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.times[middle] ?? 0) <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
