/*
 * Trains on two XSEDE campaigns, and scores `recommend` on each dataset of the third.
 * Usage: npx tsx bench/xsede/leave-one-out.ts [DATA_FOLDER]
 *
 * A setting scores the mean throughput that the left-out campaign measured at the nearest point of its grid.
 * "Best" is the highest such mean among all 216 settings, whatever the limits. It is the maximum of noisy means
 * and so too high; the second score averages over pp on both sides, which takes most of that luck out.
 */
import { type Setting, streamsOf } from '../../logs/record.js';
import { meanOf, median, minBy } from '../../offline/statistics.js';
import { coordinate, KNOBS } from '../../offline/surface/grid.js';
import { train } from '../../offline/train.js';
import { consult } from '../../online/evidence.js';
import type { TransferQuery } from '../../online/query.js';
import { recommend } from '../../online/recommend.js';
import { type Dataset, datasetsOf, loadCampaigns, settingOf } from './campaigns.js';

const campaigns = await loadCampaigns(process.argv[2] ?? '../shared/data/xsede');
const cases = campaigns.flatMap((leftOut) => {
  const knowledge = train(campaigns.filter((campaign) => campaign !== leftOut).flatMap(({ records }) => records));
  return datasetsOf(leftOut).map((dataset) => ({ name: leftOut.name, knowledge, dataset }));
});
type Case = (typeof cases)[number];

const recommended = (limits: Partial<TransferQuery>) => (one: Case) =>
  recommend(one.knowledge, { ...one.dataset.query, ...limits });
const policies: Record<string, (one: Case) => Setting> = {
  'recommend, default limits': recommended({}),
  'recommend, limits of the grid': recommended({ maxCc: 32, maxP: 32, maxStreams: 1024 }),
  'recommend, at most 128 streams': recommended({ maxStreams: 128 }),
  'everything at maximum': () => ({ cc: 32, p: 32, pp: 32 }),
  'fixed (32, 8, 8)': () => ({ cc: 32, p: 8, pp: 8 }),
  'one stream': () => ({ cc: 1, p: 1, pp: 1 }),
};

console.table(
  cases.map((one) => {
    const { cc, p, pp } = recommended({})(one);
    const { files, bytes } = one.dataset.query;
    const ofBest = round(fractionOfBest(one.dataset, { cc, p, pp }));
    return { leftOut: one.name, fileMB: Math.round(bytes / files / 1e6), files, cc, p, pp, ofBest };
  }),
);
console.table(
  Object.entries(policies).map(([policy, choose]) => ({
    policy,
    ofBest: round(meanOf(cases, (one) => fractionOfBest(one.dataset, choose(one)))),
    ofBestOverPp: round(meanOf(cases, (one) => fractionOfBest(averagedOverPp(one.dataset), choose(one)))),
    streams: Math.round(meanOf(cases, (one) => streamsOf(choose(one)))),
  })),
);

const predictions = cases.flatMap(({ knowledge, dataset }) => {
  const { history } = consult(knowledge, dataset.query);
  if (!history) return [];
  return dataset.records.map((one) => ({ achieved: one.throughputMbps, ...history.overall.predict(settingOf(one)) }));
});
const coverage = meanOf(predictions, (one) => Number(one.achieved >= one.lowMbps && one.achieved <= one.highMbps));
const accuracy = median(predictions.map(({ mbps, achieved }) => 1 - Math.abs(mbps - achieved) / achieved)) ?? 0;
console.log(`Before any sample: median accuracy ${round(accuracy)}, coverage of the 95% band ${round(coverage)}`);

function fractionOfBest({ measured }: Dataset, setting: Setting): number {
  const nearest = minBy(measured, (point) =>
    Math.hypot(...KNOBS.map((knob) => coordinate(knob, point.setting[knob]) - coordinate(knob, setting[knob]))),
  );
  return (nearest?.mbps ?? 0) / Math.max(...measured.map(({ mbps }) => mbps));
}

function averagedOverPp(dataset: Dataset): Dataset {
  const measured = dataset.measured.map(({ setting }) => {
    const alike = dataset.measured.filter((other) => other.setting.cc === setting.cc && other.setting.p === setting.p);
    return { setting, mbps: meanOf(alike, ({ mbps }) => mbps) };
  });
  return { ...dataset, measured };
}

function round(value: number): number {
  return Number(value.toFixed(3));
}
