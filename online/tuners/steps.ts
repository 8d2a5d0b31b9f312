import { type Setting, streamsOf } from '../../logs/record.js';
import type { Evidence } from '../evidence.js';
import { backToHistory, fewerStreams, type Move, manyMoreStreams, moreP, morePp, moreStreams } from './moves.js';

/** How many samples long the rest of the copy must be to repay a step that is likely to gain, and one that is not. */
export const PAYBACK = { likely: 2, unlikely: 15 };
/** Fewer streams are taken if they keep this much of the rate. */
const NEARLY_AS_FAST = 0.97;
const WORTH_A_CHANGE = 1.06;
const WORTH_A_LEAP = 1.15;

/** A move, and what it takes: the samples that the copy must still last, and the ratio to reach over a reference. */
export interface Step {
  move: Move;
  aim: string;
  payback: number;
  needs: (from: Setting, to: Setting, evidence: Evidence) => number;
}

/**
 * What a step up has to gain. Doubling takes a third more from an equal neighbour without the link carrying any more,
 * so from 64 streams on that is not enough, and two agents stop outbidding each other.
 */
const gainNeeded = (from: Setting, to: Setting): number =>
  streamsOf(to) > streamsOf(from) ? Math.min(WORTH_A_CHANGE + 0.3 * (streamsOf(from) / 64) ** 2, 1.4) : WORTH_A_CHANGE;

/** A return to history's best can multiply the streams, so it has to show a good part of the gain that history saw. */
function halfOfPromise(from: Setting, to: Setting, { history }: Evidence): number {
  const promised = history ? history.overall.predict(to).mbps / history.overall.predict(from).mbps : 1;
  return Math.max(WORTH_A_CHANGE, Math.sqrt(promised));
}

export const STEPS = {
  history: {
    move: backToHistory,
    aim: "trying history's best again",
    payback: PAYBACK.unlikely,
    needs: halfOfPromise,
  },
  streams: { move: moreStreams, aim: 'trying more streams', payback: PAYBACK.likely, needs: gainNeeded },
  leap: {
    move: manyMoreStreams,
    aim: 'trying four times the streams',
    payback: PAYBACK.likely,
    needs: () => WORTH_A_LEAP,
  },
  p: { move: moreP, aim: 'trying more streams per file', payback: 2 * PAYBACK.unlikely, needs: gainNeeded },
  pp: { move: morePp, aim: 'trying deeper pipelining', payback: 2 * PAYBACK.unlikely, needs: gainNeeded },
  fewer: { move: fewerStreams, aim: 'trying fewer streams', payback: PAYBACK.unlikely, needs: () => NEARLY_AS_FAST },
} satisfies Record<string, Step>;
