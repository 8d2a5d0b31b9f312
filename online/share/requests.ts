import type { Ends } from '../network/network.js';

export const ROUTINGS = ['multi-path', 'single-path', 'fixed'] as const;
export type Routing = (typeof ROUTINGS)[number];

/** What is evened out: the rates, or the fraction of its bytes that each request moves in a slot. */
export const FAIRNESSES = ['rate', 'volume'] as const;
export type Fairness = (typeof FAIRNESSES)[number];

export interface ShareRequest extends Ends {
  id: string;
  bytes: number;
  minMbps?: number;
  maxMbps?: number;
  arrivalSeconds?: number;
  /** The sites that it must pass, both ends included, whatever the routing. */
  route?: string[];
}

export interface SharePolicy {
  routing?: Routing;
  fairness?: Fairness;
}
