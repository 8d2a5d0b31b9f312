import { ErrorScale } from '../errors.js';
import { remember } from '../model.js';
import { Committee } from './committee.js';

const WINDOWS = [1, 3, 9, 27];

export interface QueueForecast {
  seconds: number;
  /** The median of each window, as log(1 + seconds). */
  members: number[];
}

/** The wait before a rule's first transfer: the medians of the latest waits, weighted by how they have done. */
export class QueueTime {
  readonly scale = new ErrorScale(0.5);
  private readonly waits: number[] = [];
  private readonly committee = new Committee();
  private members = WINDOWS.map(() => 0);

  forecast(): QueueForecast {
    return { seconds: Math.expm1(this.committee.combine(this.members)), members: this.members };
  }

  learn(seconds: number, forecast: QueueForecast | undefined): void {
    if (seconds === 0 && this.waits.length === 0) return;
    const wait = Math.log1p(seconds);
    if (forecast && this.waits.length > 0) {
      this.committee.score(forecast.members, wait);
      this.scale.add(wait - Math.log1p(forecast.seconds));
    }
    remember(this.waits, wait, Math.max(...WINDOWS));
    this.members = WINDOWS.map((count) => middleOf(this.waits.slice(-count)));
  }
}

const middleOf = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
