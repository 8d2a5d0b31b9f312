import { type Setting, streamsOf } from '../../logs/record.js';
import type { Evidence } from '../evidence.js';
import { describeMbps } from '../wording.js';
import { fewerStreams, type Move, moreP, morePp, moreStreams } from './moves.js';
import type { Script } from './script.js';
import type { Measurement } from './tuner.js';
import { watchForChange } from './watch.js';

/** How many samples long the rest of the copy must be to repay a step that is likely to gain, and one that is not. */
const PAYBACK = { likely: 2, unlikely: 15 };
/** Fewer streams are taken if they keep this much of the rate. */
const NEARLY_AS_FAST = 0.97;
const SATURATED = 0.88;
const FIRST_RECHECK_SECONDS = 60;
const LAST_RECHECK_SECONDS = 900;

/** Doubles the streams while that pays, or halves them while that costs nothing, and starts again when load changes. */
export function* search(first: Measurement, evidence: Evidence, why: string): Script {
  let [latest, occasion] = [first, why];
  for (let recheckSeconds = FIRST_RECHECK_SECONDS; ; ) {
    const best = yield* climb(latest, evidence, occasion);
    const change = yield* watchForChange(best, recheckSeconds);
    recheckSeconds = change.isRoutine ? Math.min(2 * recheckSeconds, LAST_RECHECK_SECONDS) : FIRST_RECHECK_SECONDS;
    [latest, occasion] = [change.latest, change.reason];
  }
}

/** Whether a rate is so near the link's stated capacity that no setting can add much. Above it, the statement is wrong. */
export function isSaturated({ throughputMbps }: Measurement, { link }: Evidence): boolean {
  const used = throughputMbps / (link.bandwidthMbps ?? Infinity);
  return used >= SATURATED && used <= 1.1;
}

/**
 * What a step up has to gain. Doubling takes a third more from an equal neighbour without the link carrying any more,
 * so from 64 streams on that is not enough, and two agents stop outbidding each other.
 */
const gainNeeded = (from: Setting, to: Setting): number =>
  streamsOf(to) > streamsOf(from) ? Math.min(1.06 + 0.3 * (streamsOf(from) / 64) ** 2, 1.4) : 1.06;

function* climb(start: Measurement, evidence: Evidence, why: string): Script<Measurement> {
  let best = start;
  let latest = start;
  let news = why;

  /** Measures the move from the best setting so far. Null if there is no such move, or no time to repay it. */
  function* attempt(move: Move, payback: number, aim: string): Script<Measurement | null> {
    const setting = move(best.setting, evidence);
    if (!setting || latest.remainingSeconds < payback * latest.seconds) return null;
    latest = yield { setting, reason: `${news}, so ${aim}.`, sampling: true, expectedMbps: null };
    news = `That gave ${describeMbps(latest.throughputMbps)} against ${describeMbps(best.throughputMbps)}`;
    return latest;
  }

  function* ascend(move: Move, payback: number, aim: string): Script<void> {
    while (!isSaturated(best, evidence)) {
      const tried = yield* attempt(move, payback, aim);
      if (!tried || tried.throughputMbps < best.throughputMbps * gainNeeded(best.setting, tried.setting)) return;
      best = tried;
    }
  }

  yield* ascend(moreStreams, PAYBACK.likely, 'trying more streams');
  const streamsWereShort = best !== start;
  if (best.setting.cc > 1) yield* ascend(moreP, 2 * PAYBACK.unlikely, 'trying more streams per file');
  yield* ascend(morePp, 2 * PAYBACK.unlikely, 'trying deeper pipelining');

  for (let peak = best.throughputMbps; !streamsWereShort; ) {
    const tried = yield* attempt(fewerStreams, PAYBACK.unlikely, 'trying fewer streams');
    if (!tried || tried.throughputMbps < peak * NEARLY_AS_FAST) break;
    best = tried;
    peak = Math.max(peak, tried.throughputMbps);
  }
  return best;
}
