/*
 * Scores `recommend`, which takes no sample, on each XSEDE campaign after training on the other two.
 * Usage: npx tsx bench/xsede/leave-one-out.ts [DATA_FOLDER]
 */
import { type Setting, streamsOf } from '../../logs/record.js';
import { meanOf } from '../../offline/statistics.js';
import { type Dataset, nearestCell } from '../../online/replay/datasets.js';
import { scorePredictions } from '../../online/replay/predictions.js';
import { eachCampaignLeftOut, round, type Split } from './campaigns.js';
import { trackInOrder } from './tracking.js';

const splits = await eachCampaignLeftOut();
console.table([...splits, { name: 'all', cases: splits.flatMap(({ cases }) => cases) }].map(summarise));

function summarise({ name, cases }: Pick<Split, 'name' | 'cases'>) {
  const chosen = cases.map(({ dataset, evidence }) => ({
    dataset,
    setting: evidence.history?.overall.optimum ?? evidence.heuristic,
  }));
  const { accuracy, bandCoverage } = scorePredictions(cases.flatMap((one) => trackInOrder(one, 0)));
  return {
    leftOut: name,
    ofBest: round(meanOf(chosen, ({ dataset, setting }) => fractionOfBest(dataset, setting))),
    streams: Math.round(meanOf(chosen, ({ setting }) => streamsOf(setting))),
    accuracy: round(accuracy),
    bandCoverage: round(bandCoverage),
  };
}

function fractionOfBest({ cells, bestMbps }: Dataset, setting: Setting): number {
  return nearestCell(cells, setting).meanMbps / bestMbps;
}
