import { meanOf, median } from '../../offline/statistics.js';
import type { Evidence } from '../evidence.js';
import { withinLimits } from '../limits.js';
import { type Expectation, expectation } from '../tuners/expectation.js';
import type { Measurement } from '../tuners/tuner.js';
import { xfertuneTuner } from '../tuners/xfertune.js';
import { type Dataset, nearestCell, type Run } from './datasets.js';
import { drawsFrom } from './draws.js';
import { type Random, shuffled } from './random.js';
import { SAMPLE_SECONDS } from './replay-copy.js';

/** What was expected of a run that was not among the samples. */
export interface CheckedPrediction extends Expectation {
  run: Run;
}

export interface PredictionScore {
  /** The median of 1 − |predicted − achieved| / achieved. Null with nothing to check. */
  accuracy: number | null;
  /** The share of runs within the 95% band. */
  bandCoverage: number | null;
}

/**
 * Lets our tuner take its samples, and checks what it then expects against a run that it has not seen: of the setting
 * it has chosen, or of the nearest that has a run left. Null if there is none, or the tuner expects nothing.
 */
export function checkPrediction(
  { cells }: Dataset,
  evidence: Evidence,
  { samples, copySeconds, random }: { samples: number; copySeconds: number; random: Random },
): CheckedPrediction | null {
  const draw = drawsFrom(cells, random, { spareOne: true });
  const tuner = xfertuneTuner(evidence);
  const seen = new Set<Run>();
  const batches: Measurement[] = [];
  let { setting } = tuner.start();
  while (batches.length < samples) {
    const run = draw(withinLimits(setting, evidence.limits));
    const batch = {
      setting: run.setting,
      throughputMbps: run.record.throughputMbps,
      seconds: SAMPLE_SECONDS,
      remainingSeconds: Math.max(0, copySeconds - SAMPLE_SECONDS * (batches.length + 1)),
    };
    seen.add(run);
    batches.push(batch);
    ({ setting } = tuner.observe(batch));
  }
  const unseen = cells.filter(({ runs }) => runs.some((run) => !seen.has(run)));
  if (unseen.length === 0) return null;
  const run = shuffled(nearestCell(unseen, setting).runs, random).find((candidate) => !seen.has(candidate));
  const expected = run && expectation(evidence, batches, run.setting);
  return run && expected ? { ...expected, run } : null;
}

export function scorePredictions(checked: readonly CheckedPrediction[]): PredictionScore {
  const isInside = ({ run: { record }, lowMbps, highMbps }: CheckedPrediction) =>
    record.throughputMbps >= lowMbps && record.throughputMbps <= highMbps;
  return {
    accuracy: median(checked.map(({ mbps, run }) => accuracyOf(mbps, run.record.throughputMbps))),
    bandCoverage: checked.length > 0 ? meanOf(checked, (one) => Number(isInside(one))) : null,
  };
}

export const accuracyOf = (predicted: number, achieved: number): number =>
  Math.max(0, 1 - Math.abs(predicted - achieved) / achieved);
