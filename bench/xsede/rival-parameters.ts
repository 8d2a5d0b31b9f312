/*
 * Gives each rival a sweep of its parameters, on the very campaigns that it is then scored on.
 * Usage: npx tsx bench/xsede/rival-parameters.ts [DATA_FOLDER]
 */
import type { TransferRecord } from '../../logs/record.js';
import { meanOf } from '../../offline/statistics.js';
import { scorePolicy } from '../../online/replay/evaluate.js';
import { annOt } from '../../online/rivals/ann-ot.js';
import { falcon } from '../../online/rivals/falcon.js';
import { fts3 } from '../../online/rivals/fts3.js';
import { harp } from '../../online/rivals/harp.js';
import { nelderMead } from '../../online/rivals/nelder-mead.js';
import { singleChunk } from '../../online/rivals/rules.js';
import type { TunerFactory } from '../../online/tuners/policy.js';
import { eachCampaignLeftOut, round } from './campaigns.js';

const splits = await eachCampaignLeftOut();
const fits = { sweeps: [1, 2, 3, 6, 12], degree: [2, 3, 4], logarithmic: [false, true] };
const starts = [
  { cc: 2, p: 2, pp: 2 },
  { cc: 16, p: 4, pp: 2 },
  { cc: 32, p: 8, pp: 2 },
];

sweep('Single Chunk', { maxCc: [10, 32] }, singleChunk);
sweep('HARP', fits, (parameters, training) => harp(training, { ...parameters, keeps: 0.7 }));
sweep('HARP without lowering', fits, (parameters, training) => harp(training, { ...parameters, keeps: 1 }));
sweep('ANN+OT', { hiddenUnits: [4, 8, 16, 32], samples: [1, 3] }, (parameters, training) =>
  annOt(training, parameters),
);
sweep('Nelder-Mead', { start: starts, step: [2, 4], mostProbes: [4, 8, 16] }, nelderMead);
sweep('Falcon', { penalty: [1.02, 1.005, 1.001], startCc: [2, 32], p: [1, 8, 16], pp: [2] }, falcon);
sweep('FTS3', { intervalSeconds: [5, 60], startsAtMaximum: [false, true], streams: [0, 8, 16] }, fts3);

/** Prints the three best combinations and the worst. */
function sweep<T extends object>(
  name: string,
  choices: { [Key in keyof T]: T[Key][] },
  create: (parameters: NoInfer<T>, training: TransferRecord[]) => TunerFactory,
): void {
  const combinations = Object.entries<unknown[]>(choices).reduce<object[]>(
    (partial, [key, values]) => partial.flatMap((rest) => values.map((value) => ({ ...rest, [key]: value }))),
    [{}],
  ) as T[];
  const results = combinations
    .map((parameters) => {
      const policy = { name, prepare: (training: TransferRecord[]) => create(parameters, training) };
      const scores = splits.map(({ training, cases }) => scorePolicy(policy, training, cases));
      return {
        parameters: JSON.stringify(parameters),
        ofBest: round(meanOf(scores, ({ fractionOfBest }) => fractionOfBest)) ?? 0,
        streams: Math.round(meanOf(scores, ({ streams }) => streams)),
      };
    })
    .sort((a, b) => b.ofBest - a.ofBest);
  console.log(`${name}: ${results.length} combinations`);
  console.table(results.filter((_, rank) => rank < 3 || rank === results.length - 1));
}
