/*
 * Predicts the duration of every XSEDE transfer, each campaign in time order. The surfaces and the networks are
 * trained on the other campaigns of Stampede to Gordon; every model also learns from the campaign's own past.
 * Usage: npx tsx bench/eta/xsede.ts [DATA_FOLDER]
 */
import { formatBacktest } from '../../agent/cli/backtest-table.js';
import { rulesOf } from '../../logs/rules/collector.js';
import { train } from '../../offline/train.js';
import { fogpAt } from '../../online/eta/backtest/metrics.js';
import { replay, type Trial } from '../../online/eta/backtest/replay.js';
import { summarize } from '../../online/eta/backtest/summary.js';
import { GOOD } from '../../online/eta/model.js';
import { OWN_MODEL } from '../../online/eta/names.js';
import { trainNetworks } from '../../online/eta/networks/train.js';
import { CAMPAIGNS, loadCampaign, round } from '../xsede/campaigns.js';

/** Other paths, which have only Gordon's surface to borrow. */
const OTHER_PATHS = ['SBData', 'sg5-25M', 'sg100M', 'sg1G'];

const rows = [];
const pooled: Trial[] = [];
for (const name of [...CAMPAIGNS, ...OTHER_PATHS]) {
  const training = (await Promise.all(CAMPAIGNS.filter((other) => other !== name).map(loadCampaign))).flat();
  const isCampaign = CAMPAIGNS.includes(name);
  const networks = isCampaign ? await trainNetworks(rulesOf(training)) : {};
  const trials = await replay(rulesOf(await loadCampaign(name)), { knowledge: train(training), networks });
  if (isCampaign) pooled.push(...trials);
  const scores = summarize(trials).beforeStart;
  const fogps = Object.fromEntries(scores.map((score) => [score.model, round(fogpAt(score, GOOD))]));
  const coverage = round(scores.find(({ model }) => model === OWN_MODEL)?.coverage ?? null);
  rows.push({ name, rules: trials.length, coverage, ...fogps });
}
console.log('The coverage of our interval, and FoGP(0.1) of each model. beta is a bound.');
console.table(rows);
console.log(`${CAMPAIGNS.join(', ')} together. ${formatBacktest(summarize(pooled))}`);
