/*
 * Accuracy as the analysis grows stale. After each sweep of the dated Gordon runs, the last two sweeps are analysed,
 * and predict every later run.
 * Usage: npx tsx bench/xsede/staleness.ts [DATA_FOLDER]
 */
import { groupBy } from '../../offline/statistics.js';
import { train } from '../../offline/train.js';
import { casesOf } from '../../online/replay/evaluate.js';
import { scorePredictions } from '../../online/replay/predictions.js';
import { writeChart } from '../support/chart.js';
import { loadCampaign, round } from './campaigns.js';
import { trackInOrder } from './tracking.js';

const SWEEP_RUNS = 4 * 216;
const DAY_MS = 86_400_000;
const AGES = [
  { days: 1, age: 'under 1' },
  { days: 3, age: '1 to 3' },
  { days: 10, age: '3 to 10' },
  { days: 30, age: '10 to 30' },
  { days: Infinity, age: 'over 30' },
];

const timeline = [...(await loadCampaign('SGData')), ...(await loadCampaign('SG_2Treal'))];
const outcomes = [];
for (let end = 2 * SWEEP_RUNS; end < timeline.length - SWEEP_RUNS / 2; end += SWEEP_RUNS) {
  const analysedAt = timeline[end - 1]?.start ?? 0;
  const cases = casesOf(train(timeline.slice(end - 2 * SWEEP_RUNS, end)), [timeline.slice(end)]);
  for (const samples of [0, 3]) {
    for (const checked of cases.flatMap((one) => trackInOrder(one, samples))) {
      const daysOld = ((checked.run.record.start ?? 0) - analysedAt) / DAY_MS;
      outcomes.push({ ...checked, samples, age: AGES.find(({ days }) => daysOld < days)?.age });
    }
  }
}

const groups = groupBy(outcomes, ({ samples, age }) => `${samples} ${age}`);
const values = [3, 0].flatMap((samples) =>
  AGES.map(({ age }) => {
    const checked = groups.get(`${samples} ${age}`) ?? [];
    const series = samples > 0 ? 'After three samples' : 'Before any sample';
    return { series, age, runs: checked.length, accuracy: round(scorePredictions(checked).accuracy) };
  }),
);
console.table(values);

await writeChart('accuracy-by-age', {
  title: { text: 'Accuracy as the analysis grows stale', subtitle: 'Stampede to Gordon, every setting, in time order' },
  data: { values },
  width: 520,
  encoding: {
    x: { field: 'age', type: 'ordinal', sort: null, title: 'Days since the analysis', axis: { labelAngle: 0 } },
    y: { field: 'accuracy', type: 'quantitative', title: 'Median accuracy', scale: { domain: [0.55, 1] } },
    color: { field: 'series', title: null },
  },
  layer: [
    { mark: 'line' },
    {
      mark: { type: 'point', filled: true, size: 70, opacity: 1 },
      encoding: { shape: { field: 'series', title: null } },
    },
  ],
});
