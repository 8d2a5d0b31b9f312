import { streamsOf } from '../../logs/record.js';
import type { Evidence, HistoryEvidence } from '../evidence.js';
import { describeMbps } from '../wording.js';
import { adaptiveSampling } from './adaptive-sampling.js';
import { isSaturated } from './climb.js';
import { BATCHES_THAT_COUNT, expectation } from './expectation.js';
import { fixedSetting } from './fixed.js';
import { sideOfBand } from './load-levels.js';
import { moreStreams } from './moves.js';
import { Noise } from './noise.js';
import { type Script, scripted } from './script.js';
import { search } from './search.js';
import { Truce } from './truce.js';
import type { Measurement, Tuner } from './tuner.js';

/** Looking past the edge of a history that fits is a long shot, so the copy must be this many samples long. */
const SAMPLES_TO_LOOK_BEYOND = 10;
const LEAST_STREAMS_UNSEEN = 16;

/** The tuner that a copy uses: adaptive sampling for as long as history explains what it sees, and else a search. */
export function xfertuneTuner(evidence: Evidence): Tuner {
  const { cc, p, pp } = evidence.limits.pinned;
  if (cc !== undefined && p !== undefined && pp !== undefined)
    return fixedSetting({ cc, p, pp }, 'The setting is pinned.');
  const noise = new Noise(evidence);
  const script = scripted(
    evidence.history ? followHistory(evidence, evidence.history, noise) : startCold(evidence, noise),
  );
  let recent: Measurement[] = [];
  let decision = script.start();
  return {
    start: () => decision,
    observe(measurement) {
      // A batch that moved nothing says nothing of the setting, and has no logarithm.
      if (!(Number.isFinite(measurement.throughputMbps) && measurement.throughputMbps > 0)) return decision;
      noise.add(measurement);
      recent = [...recent, measurement].slice(-BATCHES_THAT_COUNT);
      const next = script.observe(measurement);
      decision = { ...next, expectedMbps: expectation(evidence, recent, next.setting)?.mbps ?? null };
      return decision;
    },
  };
}

function* startCold(evidence: Evidence, noise: Noise): Script {
  const reason = 'No history fits, so starting from the bandwidth-delay heuristic.';
  const { heuristic, link } = evidence;
  // On an unknown link, too many streams cost one sample next to nothing, and too few cost it half its rate.
  const isTimid = link.bandwidthMbps === null && streamsOf(heuristic) < LEAST_STREAMS_UNSEEN;
  const setting = (isTimid && moreStreams(heuristic, evidence)) || heuristic;
  const first = yield { setting, reason, sampling: true, expectedMbps: null };
  return yield* search(first, evidence, noise, `The first sample gave ${describeMbps(first.throughputMbps)}`);
}

function* followHistory(evidence: Evidence, history: HistoryEvidence, noise: Noise): Script {
  const tuner = adaptiveSampling(evidence);
  const truce = new Truce();
  for (let decision = tuner.start(); ; ) {
    const measurement = yield decision;
    decision = tuner.observe(measurement);
    truce.note(measurement.setting, measurement.throughputMbps);
    const doubt = isSaturated(measurement, evidence)
      ? doubtAboutStreams(measurement, evidence)
      : doubtAbout(history, measurement, evidence);
    if (doubt) return yield* search(measurement, evidence, noise, doubt, truce);
  }
}

/** Streams that history needed under load are wasted on a link that we have to ourselves. */
function doubtAboutStreams(measurement: Measurement, { heuristic }: Evidence): string | null {
  const { setting, throughputMbps, seconds, remainingSeconds } = measurement;
  const isLavish = streamsOf(setting) > streamsOf(heuristic) && remainingSeconds >= SAMPLES_TO_LOOK_BEYOND * seconds;
  return isLavish ? `${describeMbps(throughputMbps)} fills the link` : null;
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
  if (remainingSeconds < SAMPLES_TO_LOOK_BEYOND * seconds) return null;
  const isAtEdge = history.coverage(setting).atUpperEdge.includes('cc') && setting.cc < limits.maxCc;
  return isAtEdge ? `History never tried more than the ${setting.cc} files at once that gave ${rate}` : null;
}
