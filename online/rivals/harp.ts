import type { Setting, TransferRecord } from '../../logs/record.js';
import { minBy, sumOf } from '../../offline/statistics.js';
import { type Knob, settingsOf } from '../../offline/surface/grid.js';
import type { Evidence } from '../evidence.js';
import { type Limits, withinLimits } from '../limits.js';
import type { TunerFactory } from '../tuners/policy.js';
import { type Script, scripted } from '../tuners/script.js';
import { hold, probe } from './decisions.js';
import { featuresOf } from './features.js';
import { type Sweep, similarSweeps, sweepsOf } from './harp-sweeps.js';
import { singleChunkSetting } from './rules.js';

const DEFAULTS = {
  /** How many similar sweeps are consulted. */
  sweeps: 1,
  degree: 4,
  /** Whether to fit over the logarithms of the knobs. */
  logarithmic: false,
  /** The share of throughput that must remain as cc and then p are lowered. 1 skips the step. */
  keeps: 0.7,
};
export type HarpParameters = typeof DEFAULTS;

const SAMPLE_MAX_CC = 10;
/** A fit that hits the sample exactly must not take all the weight. */
const LEAST_ERROR = 0.05;

/** Fits a polynomial to each similar sweep, weights the fits by one live sample, and averages their optima. */
export function harp(training: TransferRecord[], overrides: Partial<HarpParameters> = {}): TunerFactory {
  const parameters = { ...DEFAULTS, ...overrides };
  const sweeps = sweepsOf(training, parameters);
  const optima = new Map<string, Optimum[]>();
  return (query, evidence) => {
    const features = featuresOf(query, evidence.link);
    const key = JSON.stringify([features, evidence.limits]);
    const found =
      optima.get(key) ??
      similarSweeps(sweeps, features, parameters.sweeps).map((sweep) => ({
        sweep,
        setting: optimumOf(sweep, evidence.limits, parameters.keeps),
      }));
    optima.set(key, found);
    return scripted(sampleOnce(found, evidence));
  };
}

interface Optimum {
  sweep: Sweep;
  setting: Setting;
}

function* sampleOnce(optima: Optimum[], evidence: Evidence): Script {
  const first = singleChunkSetting(evidence, SAMPLE_MAX_CC);
  if (optima.length === 0) return yield* hold(first, 'No sweep is logged, so using the Single Chunk formula.');
  const { setting, throughputMbps } = yield probe(first, 'Sampling at the Single Chunk setting.');
  const achieved = Math.max(throughputMbps, Number.EPSILON);
  const weightOf = ({ sweep }: Optimum) => 1 / (LEAST_ERROR + Math.abs(sweep.predict(setting) / achieved - 1));
  const mean = (knob: Knob) => sumOf(optima, (one) => weightOf(one) * one.setting[knob]) / sumOf(optima, weightOf);
  const averaged = withinLimits({ cc: mean('cc'), p: mean('p'), pp: mean('pp') }, evidence.limits);
  return yield* hold(averaged, 'The weighted mean of the optima of similar sweeps.');
}

function optimumOf({ axes, predict }: Sweep, limits: Limits, keeps: number): Setting {
  const allowed = settingsOf(axes).map((setting) => withinLimits(setting, limits));
  let best = minBy(allowed, (setting) => -predict(setting)) ?? withinLimits({ cc: 1, p: 1, pp: 0 }, limits);
  if (keeps >= 1) return best;
  const enough = keeps * predict(best);
  for (const knob of ['cc', 'p'] as const) {
    while (best[knob] > 1 && predict({ ...best, [knob]: best[knob] - 1 }) >= enough) {
      best = { ...best, [knob]: best[knob] - 1 };
    }
  }
  return best;
}
