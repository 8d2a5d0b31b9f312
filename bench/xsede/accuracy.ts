/*
 * Accuracy and band coverage against the number of samples, and the noise that limits them.
 * Usage: npx tsx bench/xsede/accuracy.ts [DATA_FOLDER]
 */
import { meanOf, median } from '../../offline/statistics.js';
import { type Case, checkPredictions } from '../../online/replay/evaluate.js';
import { accuracyOf, scorePredictions } from '../../online/replay/predictions.js';
import { writeChart } from '../support/chart.js';
import { eachCampaignLeftOut, eachPathLeftOut, round } from './campaigns.js';
import { trackInOrder } from './tracking.js';

const campaigns = await eachCampaignLeftOut();
const all = campaigns.flatMap(({ cases }) => cases);

console.table(
  [...campaigns, { name: 'all three', cases: all }, ...(await eachPathLeftOut())].map(({ name, cases }) => {
    const { accuracy, bandCoverage } = scorePredictions(checkPredictions(cases, 3));
    return {
      leftOut: name,
      accuracy: round(accuracy),
      bandCoverage: round(bandCoverage),
      repeats: round(agreementOfRepeats(cases)),
    };
  }),
);

const values = [0, 1, 2, 3, 4, 5].flatMap((samples) => [
  { samples, rows: 'The chosen setting', ...scorePredictions(checkPredictions(all, samples)) },
  {
    samples,
    rows: 'Every setting, in time order',
    ...scorePredictions(all.flatMap((one) => trackInOrder(one, samples))),
  },
]);
console.table(values.map((row) => ({ ...row, accuracy: round(row.accuracy), bandCoverage: round(row.bandCoverage) })));

await writeChart('accuracy-by-samples', {
  title: { text: 'Accuracy against the number of samples', subtitle: 'Each XSEDE campaign left out in turn' },
  data: { values },
  encoding: {
    x: { field: 'samples', type: 'quantitative', title: 'Samples', axis: { tickMinStep: 1, format: 'd' } },
    y: { field: 'accuracy', type: 'quantitative', title: 'Median accuracy', scale: { domain: [0.55, 1] } },
    color: { field: 'rows', title: null },
  },
  layer: [
    { mark: 'line' },
    {
      mark: { type: 'point', filled: true, size: 70, opacity: 1 },
      encoding: { shape: { field: 'rows', title: null } },
    },
  ],
});

/** The noise floor: the same runs, each predicted by the median of all the other runs of its setting and campaign. */
function agreementOfRepeats(cases: Case[]): number | null {
  const cellOf = new Map(
    cases.flatMap(({ dataset }) => dataset.cells.flatMap((cell) => cell.runs.map((run) => [run, cell] as const))),
  );
  return median(
    checkPredictions(cases, 3).map(({ run }) => {
      const others = cellOf.get(run)?.runs.filter((other) => other !== run) ?? [];
      const rates = others.map(({ record }) => record.throughputMbps).sort((a, b) => a - b);
      const middle = rates.slice((rates.length - 1) >> 1, (rates.length >> 1) + 1);
      return rates.length > 0
        ? accuracyOf(
            meanOf(middle, (rate) => rate),
            run.record.throughputMbps,
          )
        : null;
    }),
  );
}
