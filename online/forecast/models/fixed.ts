import { InputError } from '../../../logs/input-error.js';
import { checkSteps, checkValue, fewestValues } from '../limits.js';
import type { Filter, Fitted, Model, Prediction, Predictor } from '../predictor.js';
import type { Series } from '../series.js';
import { formatSpec } from '../spec.js';
import type { FixedSpec } from '../spec-types.js';
import { fitArfima } from './arfima.js';
import { fitArima } from './arima.js';
import { fitBestMean } from './best-mean.js';
import { RunningMean } from './mean.js';

/** Fits a model whose form is given. */
export function fitFixed(spec: FixedSpec, series: Series): Predictor {
  const name = formatSpec(spec);
  const needed = fewestValues(spec);
  if (series.present < needed) {
    throw new InputError(`${name} needs at least ${needed} values, and the series has ${series.present}`);
  }
  const { filter, converged } = fitFilter(spec, series);
  return new CheckedPredictor(name, filter, converged);
}

function fitFilter(spec: FixedSpec, series: Series): Fitted {
  switch (spec.kind) {
    case 'MEAN':
      return { filter: new RunningMean(series.values), converged: true };
    case 'LAST':
      return fitBestMean(1, series);
    case 'BM':
      return fitBestMean(spec.p, series);
    case 'ARFIMA':
      return fitArfima(spec, series);
    default:
      return fitArima(spec, series);
  }
}

class CheckedPredictor implements Predictor {
  constructor(
    readonly name: string,
    private readonly filter: Filter,
    readonly converged: boolean,
  ) {}

  get model(): Model {
    return this.filter.model;
  }

  step(value: number): void {
    this.filter.step(checkValue(value));
  }

  predict(steps: number): Prediction[] {
    return this.filter.predict(checkSteps(steps));
  }
}
