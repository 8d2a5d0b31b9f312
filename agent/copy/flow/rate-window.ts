/**
 * The rate of some arrivals, as the least-squares slope of their running total. Bytes are reported in lumps, so the
 * first and last arrival alone would make the rate depend on where a lump was cut.
 */
export class RateWindow {
  /** From the first arrival to the last. */
  seconds = 0;
  private firstAt: number | undefined;
  private bytes = 0;
  private readonly sums = { count: 0, time: 0, bytes: 0, timeSquared: 0, product: 0 };

  add(at: number, bytes: number): void {
    this.firstAt ??= at;
    this.seconds = at - this.firstAt;
    this.bytes += bytes;
    this.sums.count++;
    this.sums.time += this.seconds;
    this.sums.bytes += this.bytes;
    this.sums.timeSquared += this.seconds ** 2;
    this.sums.product += this.seconds * this.bytes;
  }

  /** NaN until there are arrivals at two times. */
  get bytesPerSecond(): number {
    const { count, time, bytes, timeSquared, product } = this.sums;
    return (count * product - time * bytes) / (count * timeSquared - time ** 2);
  }
}
