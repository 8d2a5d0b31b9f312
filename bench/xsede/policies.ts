/*
 * Replays every policy with each XSEDE campaign left out in turn, then with each path left out, and draws the first.
 * Usage: npx tsx bench/xsede/policies.ts [DATA_FOLDER]
 */
import { meanOf } from '../../offline/statistics.js';
import { type PolicyScore, scorePolicy, XFERTUNE } from '../../online/replay/evaluate.js';
import { RIVALS } from '../../online/rivals/rivals.js';
import { PALETTE, writeChart } from '../support/chart.js';
import { eachCampaignLeftOut, eachPathLeftOut, type Split } from './campaigns.js';

const [campaigns, paths] = [await eachCampaignLeftOut(), await eachPathLeftOut()];
const rows = [XFERTUNE, ...RIVALS].map((policy) => {
  const scoreOn = ({ training, cases }: Split) => scorePolicy(policy, training, cases);
  const ofCampaigns = campaigns.map(scoreOn);
  const mean = {
    name: policy.name,
    fractionOfBest: meanOf(ofCampaigns, ({ fractionOfBest }) => fractionOfBest),
    streams: meanOf(ofCampaigns, ({ streams }) => streams),
  };
  return { mean, scores: [...ofCampaigns, mean, ...paths.map(scoreOn)] };
});
rows.sort((a, b) => b.mean.fractionOfBest - a.mean.fractionOfBest);

const cell = ({ fractionOfBest, streams }: PolicyScore) => `${fractionOfBest.toFixed(3)} (${Math.round(streams)})`;
const titles = ['Policy', ...campaigns.map(({ name }) => name), 'Mean', ...paths.map(({ name }) => name)];
const table = [titles, titles.map(() => '---'), ...rows.map(({ mean, scores }) => [mean.name, ...scores.map(cell)])];
console.log(table.map((cells) => `| ${cells.join(' | ')} |`).join('\n'));

const y = { field: 'name', type: 'nominal', sort: null, title: null } as const;
const color = { condition: { test: "datum.name === 'xfertune'", value: PALETTE[0] }, value: '#999999' };
const panel = (field: string, title: string, format: string, top: number, isFirst: boolean) => ({
  width: 220,
  encoding: {
    y: isFirst ? y : { ...y, axis: null },
    x: {
      field,
      type: 'quantitative' as const,
      title,
      scale: { domain: [0, top], nice: false },
      axis: { tickCount: 4 },
    },
  },
  layer: [
    { mark: 'bar' as const, encoding: { color } },
    { mark: { type: 'text', align: 'left', dx: 4, color: '#000000' } as const, encoding: { text: { field, format } } },
  ],
});
await writeChart('replay-policies', {
  title: {
    text: 'Speed, and the streams it takes',
    subtitle: 'Each XSEDE campaign left out in turn, sampling included',
  },
  data: { values: rows.map(({ mean }) => mean) },
  hconcat: [
    panel('fractionOfBest', 'Fraction of the best throughput', '.3f', 1.15, true),
    panel('streams', 'Mean streams', '.0f', 1150, false),
  ],
});
