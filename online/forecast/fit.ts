import { chooseModel } from './auto.js';
import { checkSteps } from './limits.js';
import { fitFixed } from './models/fixed.js';
import { Refitting } from './models/refit.js';
import type { Predictor } from './predictor.js';
import { seriesOf } from './series.js';
import { parseSpec, type Spec } from './spec.js';

export interface FitOptions {
  /** How far ahead `auto` should choose a model for. */
  steps?: number;
}

/** Fits a model to evenly spaced values, NaN where missing. The predictor stands at their end. */
export function fit(model: Spec | string, values: ArrayLike<number>, options: FitOptions = {}): Predictor {
  const spec = typeof model === 'string' ? parseSpec(model) : model;
  const steps = checkSteps(options.steps ?? 1);
  if (spec.kind === 'REFIT') return new Refitting(spec, values, (recent) => fit(spec.inner, recent, { steps }));
  const series = seriesOf(values);
  return fitFixed(spec.kind === 'auto' ? chooseModel(series.values, steps) : spec, series);
}
