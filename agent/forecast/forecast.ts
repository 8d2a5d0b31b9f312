import { InputError } from '../../logs/input-error.js';
import type { SavedSeries } from '../../logs/series/read-series.js';
import { type CaseResult, runCase } from '../../online/forecast/compare/run-case.js';
import { fit } from '../../online/forecast/fit.js';
import { checkWhole, MAX_FIT_VALUES, MAX_LEADS } from '../../online/forecast/limits.js';
import { bandOf, type Model, type Prediction } from '../../online/forecast/predictor.js';

export interface ForecastOptions {
  model: string;
  steps: number;
  evaluate?: boolean;
}

export interface Forecast {
  /** For `auto`, the model chosen. */
  name: string;
  model: Model;
  converged: boolean;
  /** How many were fitted to, and how many among them were missing. */
  values: number;
  missing: number;
  predictions: (Prediction & { low: number; high: number; time?: string })[];
  evaluation?: Pick<CaseResult, 'fitLength' | 'testLength' | 'leads' | 'residuals'>;
}

const LONGEST_TEST = 5000;

/** Fits a model to a series, and predicts what follows it. */
export function forecast({ values, clock }: SavedSeries, { model, steps, evaluate }: ForecastOptions): Forecast {
  const used = values.subarray(-MAX_FIT_VALUES);
  const evaluation = evaluate ? evaluateOnLastThird(used, model, steps) : undefined;
  const predictor = fit(model, used, { steps });
  return {
    name: predictor.name,
    model: predictor.model,
    converged: predictor.converged,
    values: used.length,
    missing: used.filter(Number.isNaN).length,
    predictions: predictor.predict(steps).map((prediction, ahead) => ({
      ...prediction,
      ...bandOf(prediction),
      ...(clock && { time: new Date(clock.last + (ahead + 1) * clock.step).toJSON() }),
    })),
    evaluation,
  };
}

/** `auto` chooses afresh from the earlier part, so that nothing that is scored has been seen. */
function evaluateOnLastThird(values: Float64Array, model: string, steps: number): Forecast['evaluation'] {
  checkWhole('With --evaluate, the number of steps', steps, 1, MAX_LEADS);
  const testLength = Math.min(LONGEST_TEST, Math.ceil(values.length / 3));
  const fitLength = values.length - testLength;
  const { leads, residuals, refusal } = runCase(values, { model, interval: 0, start: 0, fitLength, testLength, steps });
  if (refusal) throw new InputError(`--evaluate keeps the last ${testLength} values for testing. ${refusal}`);
  return { fitLength, testLength, leads, residuals };
}
