import type { Setting } from '../logs/record.js';
import { type Knowledge, mainNameOf } from '../offline/knowledge.js';
import { memoized } from './memoized.js';

/** A transfer to find a setting for. Link facts that are left out come from the path's history. */
export interface TransferQuery {
  /** Endpoint names, in any letter case. */
  source: string;
  destination: string;
  /** Without one, the path's best-supported history answers. */
  tool?: string;
  /** Without both, the answer is for the path's typical file size. */
  files?: number;
  /** The total of all files. */
  bytes?: number;
  /** When it starts, in milliseconds since the epoch. Without it, the load is not forecast. */
  at?: number;
  rttMs?: number;
  bandwidthMbps?: number;
  bufferBytes?: number;
  maxCc?: number;
  maxP?: number;
  maxPp?: number;
  maxStreams?: number;
  /** Knobs that must keep a value. They outrank every limit. */
  pinned?: Partial<Setting>;
}

/** Whether any analysed record names this endpoint, at either end. */
export const knowsEndpoint = (knowledge: Knowledge, name: string): boolean =>
  endpointsOf(knowledge).has(mainNameOf(knowledge, name).toLowerCase());

const endpointsOf = memoized(
  ({ histories }: Knowledge) =>
    new Set(histories.flatMap(({ source, destination }) => [source.toLowerCase(), destination.toLowerCase()])),
);
