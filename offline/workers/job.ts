import { deserialize, serialize } from 'node:v8';
import { extendRoute } from '../additive/extend-route.js';
import { learnRoute } from '../route/learn-route.js';
import type { RouteLog } from '../route/route-log.js';
import type { RouteState } from '../route/route-state.js';

/** States travel as the bytes that are stored, so that the main thread need not copy their many parts. */
export interface Job {
  log: RouteLog;
  contending: Float32Array;
  /** The state to add the log to. Without one, the log is the route's whole. */
  earlier?: Uint8Array;
}

/** The route's new state, or null if the log does not fit the earlier one. Workers start here. */
export default function runJob({ log, contending, earlier }: Job): Uint8Array | null {
  const state = earlier ? extendRoute(stateFrom(earlier), log, contending) : learnRoute(log, contending);
  return state && serialize(state);
}

export const stateFrom = (bytes: Uint8Array): RouteState => deserialize(bytes);
