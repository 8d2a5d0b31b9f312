import { toMbps } from '../../../logs/record.js';

const LEAST_SECONDS = 2;

/** A link's recent rate, over the time in which it had bytes to move. */
export class Gauge {
  private readonly spans: { seconds: number; bytes: number }[] = [];
  private seconds = 0;
  private bytes = 0;

  /** What lies more than `windowSeconds` back is forgotten. */
  add(seconds: number, bytes: number, windowSeconds: number): void {
    this.spans.push({ seconds, bytes });
    this.seconds += seconds;
    this.bytes += bytes;
    for (let [oldest] = this.spans; oldest && this.seconds - oldest.seconds >= windowSeconds; [oldest] = this.spans) {
      this.spans.shift();
      this.seconds -= oldest.seconds;
      this.bytes -= oldest.bytes;
    }
  }

  /** Null until it has been watched for long enough. */
  get mbps(): number | null {
    return this.seconds >= LEAST_SECONDS && this.bytes > 0 ? toMbps(this.bytes, this.seconds) : null;
  }
}
