/*
 * Checks the load levels on each XSEDE campaign in turn, trained on the other two, in the order the runs happened.
 * Usage: npx tsx bench/xsede/tracking.ts [DATA_FOLDER]
 *
 * Each run is predicted from the three before it, as the tuner does: the closest level, scaled by recent residuals.
 */
import { meanOf, median } from '../../offline/statistics.js';
import { train } from '../../offline/train.js';
import { consult } from '../../online/evidence.js';
import { closestLevel, sideOfBand } from '../../online/tuners/load-levels.js';
import { recentRatio } from '../../online/tuners/recent-ratio.js';
import { datasetsOf, loadCampaigns, settingOf } from './campaigns.js';

const SAMPLES = 3;

const campaigns = await loadCampaigns(process.argv[2] ?? '../shared/data/xsede');
console.table(
  campaigns.map((leftOut) => {
    const knowledge = train(campaigns.filter((campaign) => campaign !== leftOut).flatMap(({ records }) => records));
    const outcomes = datasetsOf(leftOut).flatMap(({ query, records }) => {
      const levels = consult(knowledge, query).history?.levels ?? [];
      const runs = records.map((record) => ({
        ...record,
        setting: settingOf(record),
        seconds: 0,
        remainingSeconds: 0,
      }));
      return runs.slice(SAMPLES).flatMap((run, index) => {
        const before = runs.slice(index, index + SAMPLES);
        const level = closestLevel(levels, before);
        if (!level) return [];
        const ratio = recentRatio(level, before);
        const accuracy =
          1 - Math.abs(level.predict(run.setting).mbps * ratio - run.throughputMbps) / run.throughputMbps;
        return [{ accuracy, inside: sideOfBand(level, run, ratio) === 'inside' }];
      });
    });
    return {
      leftOut: leftOut.name,
      medianAccuracy: median(outcomes.map(({ accuracy }) => accuracy))?.toFixed(3),
      bandCoverage: meanOf(outcomes, ({ inside }) => Number(inside)).toFixed(3),
    };
  }),
);
