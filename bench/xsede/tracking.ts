import type { Case } from '../../online/replay/evaluate.js';
import type { CheckedPrediction } from '../../online/replay/predictions.js';
import { expectation } from '../../online/tuners/expectation.js';

/** Predicts every run of a dataset, at whatever setting, with the runs logged just before it as the samples. */
export function trackInOrder({ dataset: { runs }, evidence }: Case, samples: number): CheckedPrediction[] {
  const batches = runs.map(({ setting, record }) => ({
    setting,
    throughputMbps: record.throughputMbps,
    seconds: 0,
    remainingSeconds: 0,
  }));
  return runs.slice(samples).flatMap((run, index) => {
    const expected = expectation(evidence, batches.slice(index, index + samples), run.setting);
    return expected ? [{ ...expected, run }] : [];
  });
}
