/** The latest values, in fixed memory. */
export class RecentValues {
  private readonly ring: Float64Array;
  private next = 0;
  private full = false;

  constructor(capacity: number) {
    this.ring = new Float64Array(capacity);
  }

  get length(): number {
    return this.full ? this.ring.length : this.next;
  }

  push(value: number): void {
    this.ring[this.next++] = value;
    if (this.next < this.ring.length) return;
    this.next = 0;
    this.full = true;
  }

  /** Oldest first. */
  toArray(): Float64Array {
    const values = new Float64Array(this.length);
    if (this.full) values.set(this.ring.subarray(this.next));
    values.set(this.ring.subarray(0, this.next), values.length - this.next);
    return values;
  }

  sum(): number {
    let sum = 0;
    for (let index = this.length - 1; index >= 0; index--) sum += this.ring[index] ?? 0;
    return sum;
  }

  clear(): void {
    this.next = 0;
    this.full = false;
  }
}
