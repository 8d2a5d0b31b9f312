import type { Evidence } from '../evidence.js';
import { climb } from './climb.js';
import type { Noise } from './noise.js';
import type { Script } from './script.js';
import { Truce } from './truce.js';
import type { Measurement } from './tuner.js';
import { changeFrom, watchForChange } from './watch.js';

const FIRST_RECHECK_SECONDS = 60;
const LAST_RECHECK_SECONDS = 900;

/** Doubles the streams while that pays, or halves them while that costs nothing, and starts again when load changes. */
export function* search(
  first: Measurement,
  evidence: Evidence,
  noise: Noise,
  why: string,
  truce = new Truce(),
): Script {
  let [latest, occasion, usualMbps] = [first, why, 0];
  for (let recheckSeconds = FIRST_RECHECK_SECONDS; ; ) {
    const summit = yield* climb(latest, truce.bound(latest, evidence), noise, occasion, usualMbps);
    const change = summit.fellFromMbps
      ? changeFrom(summit.fellFromMbps, summit.latest)
      : yield* watchForChange(summit.latest, noise, recheckSeconds);
    recheckSeconds = change.isRoutine ? Math.min(2 * recheckSeconds, LAST_RECHECK_SECONDS) : FIRST_RECHECK_SECONDS;
    [latest, occasion, usualMbps] = [change.latest, change.reason, change.usualMbps];
    truce.note(latest.setting, usualMbps);
  }
}
