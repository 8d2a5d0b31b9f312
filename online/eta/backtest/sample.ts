import { OWN_MODEL } from '../names.js';
import { CONTENDERS, type Trial } from './replay.js';

const MOST_POINTS = 600;

/** Seconds, to four figures. */
export type Point = [actual: number, predicted: number];

/** Some of our model's predictions before the start, evenly spread over a backtest, for a chart. */
export function samplePoints(trials: readonly Trial[]): Point[] {
  const rounded = (seconds: number) => Number(seconds.toPrecision(4));
  const points = trials.flatMap(({ rule, beforeStart }): Point[] => {
    const estimate = beforeStart[CONTENDERS.indexOf(OWN_MODEL)];
    return estimate ? [[rounded(rule.seconds), rounded(estimate.seconds)]] : [];
  });
  const count = Math.min(MOST_POINTS, points.length);
  return Array.from({ length: count }, (_, at) => points[Math.floor((at * points.length) / count)] as Point);
}
