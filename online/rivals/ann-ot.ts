import type { Setting, TransferRecord } from '../../logs/record.js';
import { meanOf, minBy } from '../../offline/statistics.js';
import { coordinate, KNOBS, settingKey } from '../../offline/surface/grid.js';
import { withinLimits } from '../limits.js';
import { datasetsOf } from '../replay/datasets.js';
import type { TunerFactory } from '../tuners/policy.js';
import { type Script, scripted } from '../tuners/script.js';
import { hold, probe } from './decisions.js';
import { featuresOf, likestDataset } from './features.js';
import { trainNet } from './neural-net.js';

/** A neural net ranks the logged settings, and samples of the first few rescale its predictions. */
export function annOt(training: TransferRecord[], { hiddenUnits = 8, samples = 1 } = {}): TunerFactory {
  const datasets = datasetsOf(training);
  const net = trainNet(
    datasets.flatMap(({ query, cells }) =>
      cells.map(({ setting, meanMbps }) => ({
        inputs: inputsOf(featuresOf(query), setting),
        output: Math.log(meanMbps),
      })),
    ),
    hiddenUnits,
  );
  return (query, { link, limits, heuristic }) => {
    const features = featuresOf(query, link);
    const logged = likestDataset(datasets, features)?.cells.map(({ setting }) => withinLimits(setting, limits)) ?? [];
    const ranked = [...new Map(logged.map((setting) => [settingKey(setting), setting])).values()]
      .map((setting) => ({ setting, logMbps: net(inputsOf(features, setting)) }))
      .sort((a, b) => b.logMbps - a.logMbps);
    return scripted(sampleAndChoose(ranked.slice(0, samples), heuristic));
  };
}

const inputsOf = (features: number[], setting: Setting): number[] => [
  ...features,
  ...KNOBS.map((knob) => coordinate(knob, setting[knob])),
];

/** The samples' mean residual is the load. Half of what is left of each is put down to its setting. */
function* sampleAndChoose(candidates: { setting: Setting; logMbps: number }[], fallback: Setting): Script {
  const sampled = [];
  for (const { setting, logMbps } of candidates) {
    const { throughputMbps } = yield probe(setting, 'Sampling a setting that the net ranks highly.');
    sampled.push({ setting, logMbps, residual: Math.log(Math.max(throughputMbps, Number.EPSILON)) - logMbps });
  }
  const load = meanOf(sampled, ({ residual }) => residual);
  const best = minBy(sampled, ({ logMbps, residual }) => -(logMbps + (load + residual) / 2));
  return yield* hold(best?.setting ?? fallback, 'The best logged setting by the rescaled net.');
}
