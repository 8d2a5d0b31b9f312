import { meanOf, sumOf } from '../../../offline/statistics.js';
import { type Estimate, isGood } from '../model.js';

export const THRESHOLDS = [0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1];

export interface Answer extends Estimate {
  actual: number;
}

/** Over the rules that a model answered for. */
export interface Metrics {
  answered: number;
  /** The fraction of good predictions: those whose relative error is at most the threshold. */
  fogp: { threshold: number; fraction: number }[];
  /** In seconds. */
  rmse: number;
  mae: number;
  medae: number;
  msle: number;
  /** Null if all the rules took the same time. */
  r2: number | null;
  /** In percent. */
  mape: number;
  /** The fraction of the times that lay in the 95% interval. */
  coverage: number;
}

/** Takes at least one answer. */
export function metricsOf(answers: readonly Answer[]): Metrics {
  const { length } = answers;
  const errors = Float64Array.from(answers, ({ seconds, actual }) => Math.abs(seconds - actual)).sort();
  const squares = sumOf(answers, ({ seconds, actual }) => (seconds - actual) ** 2);
  const mean = meanOf(answers, ({ actual }) => actual);
  const variation = sumOf(answers, ({ actual }) => (actual - mean) ** 2);
  return {
    answered: length,
    fogp: THRESHOLDS.map((threshold) => ({
      threshold,
      fraction: meanOf(answers, ({ seconds, actual }) => Number(isGood(seconds, actual, threshold))),
    })),
    rmse: Math.sqrt(squares / length),
    mae: meanOf(answers, ({ seconds, actual }) => Math.abs(seconds - actual)),
    medae: ((errors[(length - 1) >> 1] as number) + (errors[length >> 1] as number)) / 2,
    msle: meanOf(answers, ({ seconds, actual }) => (Math.log1p(seconds) - Math.log1p(actual)) ** 2),
    r2: variation > 1e-18 * length * mean ** 2 ? 1 - squares / variation : null,
    mape: 100 * meanOf(answers, ({ seconds, actual }) => Math.abs(seconds - actual) / actual),
    coverage: meanOf(answers, ({ lowSeconds, highSeconds, actual }) =>
      Number(lowSeconds <= actual && actual <= highSeconds),
    ),
  };
}

export const fogpAt = ({ fogp }: Pick<Metrics, 'fogp'>, threshold: number): number =>
  fogp.find((point) => point.threshold === threshold)?.fraction ?? Number.NaN;
