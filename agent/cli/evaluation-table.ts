import type { Evaluation } from '../../online/replay/evaluate.js';
import { counted } from '../../online/wording.js';

/** The policies from fastest to slowest, then how well xfertune predicted. No newline at the end. */
export function formatEvaluation({ policies, accuracy, bandCoverage, datasets, rows }: Evaluation): string {
  const width = Math.max(...policies.map(({ name }) => name.length));
  const line = (name: string, fraction: string, streams: string) =>
    `${name.padEnd(width)}  ${fraction.padStart(7)}  ${streams.padStart(7)}`;
  return [
    line('Policy', 'Of best', 'Streams'),
    ...policies
      .toSorted((a, b) => b.fractionOfBest - a.fractionOfBest)
      .map(({ name, fractionOfBest, streams }) => line(name, fractionOfBest.toFixed(3), streams.toFixed(0))),
    '',
    `Replayed ${counted(datasets, 'dataset')} from ${counted(rows, 'row')}, sampling included.`,
    accuracy === null || bandCoverage === null
      ? 'The samples left no row to check a prediction against.'
      : `After three samples, xfertune's median accuracy is ${accuracy.toFixed(3)}, and its 95% band holds ${(100 * bandCoverage).toFixed(1)}% of the rows.`,
  ].join('\n');
}
