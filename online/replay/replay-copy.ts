import { type Setting, streamsOf } from '../../logs/record.js';
import { type Limits, sameSetting, withinLimits } from '../limits.js';
import type { Measurement, Tuner } from '../tuners/tuner.js';
import type { Dataset } from './datasets.js';
import type { Draw } from './draws.js';

export const SAMPLE_SECONDS = 5;
const BATCH_SECONDS = 15;
/** What globus-url-copy spends on a restart, during which nothing moves. */
const ROUND_TRIPS_PER_CHANGE = 14;
const ASSUMED_RTT_MS = 40;
/** A policy that has not finished in this many times the best time is scored on what it has moved. */
const PATIENCE = 10;

export interface ReplayedCopy {
  fractionOfBest: number;
  /** The mean over time. */
  streams: number;
}

export interface Copy {
  dataset: Dataset;
  limits: Limits;
  /** How long the copy would take at the dataset's best setting. */
  seconds: number;
  draw: Draw;
}

/** Runs one whole copy. Samples move data at their own setting's rate, and every change of setting loses time. */
export function replayCopy(tuner: Tuner, copy: Copy): ReplayedCopy {
  const changeSeconds = (ROUND_TRIPS_PER_CHANGE * (copy.dataset.query.rttMs ?? ASSUMED_RTT_MS)) / 1000;
  let [elapsed, megabits, streamSeconds] = [0, 0, 0];
  let previous: Setting | undefined;
  for (const { setting, throughputMbps, seconds } of batchesOf(tuner, copy)) {
    const taken = seconds + (previous && !sameSetting(previous, setting) ? changeSeconds : 0);
    elapsed += taken;
    megabits += throughputMbps * seconds;
    streamSeconds += streamsOf(setting) * taken;
    previous = setting;
    if (elapsed >= PATIENCE * copy.seconds) break;
  }
  return { fractionOfBest: megabits / elapsed / copy.dataset.bestMbps, streams: streamSeconds / elapsed };
}

/** The batches of a copy, each of which the tuner is told of before it chooses the next. */
function* batchesOf(tuner: Tuner, { dataset, limits, seconds, draw }: Copy): Generator<Measurement> {
  let megabitsLeft = dataset.bestMbps * seconds;
  for (let decision = tuner.start(); megabitsLeft > 0; ) {
    const { setting, record } = draw(withinLimits(decision.setting, limits));
    const { throughputMbps } = record;
    const megabits = Math.min(megabitsLeft, throughputMbps * (decision.sampling ? SAMPLE_SECONDS : BATCH_SECONDS));
    megabitsLeft -= megabits;
    const remainingSeconds = megabitsLeft / throughputMbps;
    const measurement = { setting, throughputMbps, seconds: megabits / throughputMbps, remainingSeconds };
    yield measurement;
    decision = tuner.observe(measurement);
  }
}
