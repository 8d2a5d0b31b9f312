import type { Evidence, HistoryEvidence } from '../evidence.js';
import { describeMbps } from '../wording.js';
import { adaptiveSampling } from './adaptive-sampling.js';
import { fixedSetting } from './fixed.js';
import { sideOfBand } from './load-levels.js';
import { type Script, scripted } from './script.js';
import { isSaturated, search } from './search.js';
import type { Measurement, Tuner } from './tuner.js';

/** Looking past the edge of a history that fits is a long shot, so the copy must be this many samples long. */
const SAMPLES_TO_LOOK_BEYOND = 10;

/** The tuner that a copy uses: adaptive sampling for as long as history explains what it sees, and else a search. */
export function xfertuneTuner(evidence: Evidence): Tuner {
  const { cc, p, pp } = evidence.limits.pinned;
  if (cc !== undefined && p !== undefined && pp !== undefined)
    return fixedSetting({ cc, p, pp }, 'The setting is pinned.');
  return scripted(evidence.history ? followHistory(evidence, evidence.history) : startCold(evidence));
}

function* startCold(evidence: Evidence): Script {
  const reason = 'No history fits, so starting from the bandwidth-delay heuristic.';
  const first = yield { setting: evidence.heuristic, reason, sampling: true, expectedMbps: null };
  return yield* search(first, evidence, `The first sample gave ${describeMbps(first.throughputMbps)}`);
}

function* followHistory(evidence: Evidence, history: HistoryEvidence): Script {
  const tuner = adaptiveSampling(evidence);
  for (let decision = tuner.start(); ; ) {
    const measurement = yield decision;
    decision = tuner.observe(measurement);
    const doubt = isSaturated(measurement, evidence) ? null : doubtAbout(history, measurement, evidence);
    if (doubt) return yield* search(measurement, evidence, doubt);
  }
}

function doubtAbout(history: HistoryEvidence, measurement: Measurement, { limits }: Evidence): string | null {
  const { setting, throughputMbps, seconds, remainingSeconds } = measurement;
  const rate = describeMbps(throughputMbps);
  if (history.thin) return `History is thin, and the first sample gave ${rate}`;
  for (const side of ['above', 'below']) {
    if (history.levels.every((level) => sideOfBand(level, measurement) === side)) {
      return `${rate} is ${side} anything that history shows`;
    }
  }
  const isAtEdge = history.coverage(setting).atUpperEdge.includes('cc') && setting.cc < limits.maxCc;
  return isAtEdge && remainingSeconds >= SAMPLES_TO_LOOK_BEYOND * seconds
    ? `History never tried more than the ${setting.cc} files at once that gave ${rate}`
    : null;
}
