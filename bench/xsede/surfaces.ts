/*
 * Our spline against quadratic and cubic regression. Each learns from 70% of a campaign's rows and predicts the rest.
 * Usage: npx tsx bench/xsede/surfaces.ts [DATA_FOLDER]
 */
import type { Setting } from '../../logs/record.js';
import { median } from '../../offline/statistics.js';
import { coordinate } from '../../offline/surface/grid.js';
import { fitPolynomial, type Point } from '../../offline/surface/polynomial.js';
import { train } from '../../offline/train.js';
import { consult } from '../../online/evidence.js';
import { datasetsOf, type Run } from '../../online/replay/datasets.js';
import { accuracyOf } from '../../online/replay/predictions.js';
import { seededRandom } from '../../online/replay/random.js';
import { writeChart } from '../support/chart.js';
import { CAMPAIGNS, loadCampaign, round } from './campaigns.js';

const MODELS = ['Spline', 'Cubic', 'Quadratic'] as const;
const pointOf = ({ cc, p, pp }: Setting): Point => [coordinate('cc', cc), coordinate('p', p), coordinate('pp', pp)];

const values = [];
for (const campaign of [...CAMPAIGNS, 'SBData']) {
  const records = await loadCampaign(campaign);
  const random = seededRandom(1);
  const learnt = new Set(records.filter(() => random() < 0.7));
  const knowledge = train([...learnt]);
  const outcomes = datasetsOf(records).flatMap(({ query, runs }) => {
    const { history } = consult(knowledge, query);
    const known = runs.filter(({ record }) => learnt.has(record));
    const [Cubic, Quadratic] = [regression(known, 3), regression(known, 2)];
    const models = { Spline: (setting: Setting) => history?.overall.predict(setting).mbps ?? 0, Cubic, Quadratic };
    return runs.filter(({ record }) => !learnt.has(record)).map((run) => ({ ...run, models }));
  });
  for (const model of MODELS) {
    const scores = outcomes.map(({ models, setting, record }) =>
      accuracyOf(models[model](setting), record.throughputMbps),
    );
    values.push({ campaign, model, accuracy: round(median(scores)) });
  }
}
console.table(values);

await writeChart('surface-models', {
  title: { text: 'Spline against regression', subtitle: '30% of each XSEDE campaign held out, no samples' },
  data: { values },
  width: 520,
  height: 180,
  mark: { type: 'point', filled: true, size: 110, opacity: 1 },
  encoding: {
    x: { field: 'accuracy', type: 'quantitative', title: 'Median accuracy', scale: { zero: false, padding: 20 } },
    y: { field: 'campaign', type: 'nominal', title: null, sort: null, axis: { grid: true } },
    color: { field: 'model', type: 'nominal', title: null, sort: [...MODELS] },
    shape: { field: 'model', type: 'nominal', title: null, sort: [...MODELS] },
  },
});

/** In logarithms on both sides, as the spline is. */
function regression(runs: Run[], degree: number): (setting: Setting) => number {
  const fit = fitPolynomial(
    runs.map(({ setting, record }) => ({ at: pointOf(setting), value: Math.log(record.throughputMbps) })),
    degree,
  );
  return (setting) => Math.exp(fit(pointOf(setting)));
}
