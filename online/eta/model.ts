import type { Mark, Request, Rule } from '../../logs/rules/rule.js';

/** Predicts the time to complete of one path's rules. It is told of them in time order, and so cannot see ahead. */
export interface Model {
  /** A rule was made. Its `request` is the very object that `finished` will get. */
  created?(request: Request): void;
  finished(rule: Rule): void;
  /** Seconds from the making of the rule to its end, or null if the model has nothing to go by. */
  predict(request: Request, progress?: Progress): Estimate | null;
}

/** The median, and a 95% interval. */
export interface Estimate {
  seconds: number;
  lowSeconds: number;
  highSeconds: number;
}

/** A model that gives one figure. `withInterval` makes a Model of it. */
export interface PointModel extends Omit<Model, 'predict'> {
  /** Whether it predicts from a rule's own finished transfers, and so not before the start. */
  needsProgress?: boolean;
  predict(request: Request, progress?: Progress): number | null;
}

/** How far a rule has come. */
export interface Progress {
  elapsedSeconds: number;
  /** Null if it is not known when the first transfer began. */
  queueSeconds: number | null;
  /** In order. The last is what has finished so far. */
  marks: Mark[];
}

/** The progress of a logged rule when a share of its files had finished: at least two, and not all. */
export function progressAt({ request, marks, seconds, queueSeconds }: Rule, share: number): Progress | null {
  const last = marks.findIndex(({ files }) => files >= Math.max(2, share * (request.files ?? 0)));
  const elapsedSeconds = marks[last]?.seconds ?? seconds;
  return elapsedSeconds < seconds ? { elapsedSeconds, queueSeconds, marks: marks.slice(0, last + 1) } : null;
}

/** A model of partly finished rules is judged when this share of their files has finished. */
export const UNDER_WAY = 0.2;

/** The relative error within which a prediction is good, unless another threshold is named. */
export const GOOD = 0.1;

export const isGood = (predicted: number, actual: number, threshold = GOOD): boolean =>
  Math.abs(predicted - actual) <= threshold * actual;

/** How many of a path's newest rules a model learns from. */
export const RECENT_RULES = 1000;

/** Adds an item to a list that keeps only its newest. */
export function remember<T>(list: T[], item: T, most: number): void {
  if (list.push(item) > most) list.shift();
}
