/** A time by which to stop. */
export class Deadline {
  private readonly at: number;

  constructor(
    private readonly now: () => number,
    private readonly seconds: number,
  ) {
    this.at = now() + 1000 * seconds;
  }

  get secondsLeft(): number {
    return Math.max(0, this.at - this.now()) / 1000;
  }

  get shareGone(): number {
    return 1 - this.secondsLeft / this.seconds;
  }

  get hasPassed(): boolean {
    return this.now() >= this.at;
  }

  /** An earlier one, that leaves the rest of the time to others. */
  share(share: number): Deadline {
    return this.within(share * this.secondsLeft);
  }

  within(seconds: number): Deadline {
    return new Deadline(this.now, Math.min(seconds, this.secondsLeft));
  }
}
