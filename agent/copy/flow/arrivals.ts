const RECENT_SECONDS = 1.5;

interface Mark {
  at: number;
  /** The running total. */
  bytes: number;
}

/** What a mover has reported of one batch. */
export class Arrivals {
  first: Mark | null = null;
  latest: Mark | null = null;
  private older: Mark | null = null;
  private newer: Mark | null = null;

  add(at: number, bytes: number): void {
    this.latest = { at, bytes: this.bytes + bytes };
    this.first ??= this.latest;
    if (!this.newer || at - this.newer.at >= RECENT_SECONDS) [this.older, this.newer] = [this.newer, this.latest];
  }

  get bytes(): number {
    return this.latest?.bytes ?? 0;
  }

  /** Over the last few seconds. Null until bytes have been arriving for a while. */
  get bytesPerSecond(): number | null {
    const { latest } = this;
    const since = this.older ?? this.newer;
    if (!latest || !since || latest.at - since.at < RECENT_SECONDS / 2) return null;
    return (latest.bytes - since.bytes) / (latest.at - since.at);
  }
}
