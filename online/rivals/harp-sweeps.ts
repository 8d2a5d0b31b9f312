import type { Setting, TransferRecord } from '../../logs/record.js';
import { groupBy, sumOf } from '../../offline/statistics.js';
import { type Axes, coordinate, type Knob } from '../../offline/surface/grid.js';
import { fitPolynomial, type Point } from '../../offline/surface/polynomial.js';
import { datasetsOf, type Run } from '../replay/datasets.js';
import { featuresOf } from './features.js';

/** In the order of `featuresOf`. File size decides the shape of a surface most. */
const FEATURE_WEIGHTS = [2, 2, 1, 3, 1];
/** A pass over fewer of a dataset's settings than this is no sweep. */
const LEAST_SHARE = 0.5;

/** One pass over the settings of a dataset, and the polynomial fitted to it. */
export interface Sweep {
  features: number[];
  /** The values that it tried. */
  axes: Axes;
  predict(setting: Setting): number;
}

interface Form {
  degree: number;
  logarithmic: boolean;
}

/** The nth run of each setting belongs to the nth sweep. */
export function sweepsOf(training: TransferRecord[], form: Form): Sweep[] {
  return datasetsOf(training).flatMap(({ query, cells }) => {
    const numbered = cells.flatMap(({ runs }) => runs.map((run, pass) => ({ ...run, pass })));
    return [...groupBy(numbered, ({ pass }) => pass).values()]
      .filter((runs) => runs.length >= LEAST_SHARE * cells.length)
      .map((runs) => sweepOf(runs, featuresOf(query), form));
  });
}

/** The most similar by weighted cosine, less those that are much less so than the first. */
export function similarSweeps(sweeps: Sweep[], features: number[], most: number): Sweep[] {
  const dot = (a: number[], b: number[]) =>
    sumOf(FEATURE_WEIGHTS, (weight, index) => weight * (a[index] ?? 0) * (b[index] ?? 0));
  const angleTo = (other: number[]) =>
    Math.acos(Math.min(1, dot(features, other) / Math.sqrt(dot(features, features) * dot(other, other))));
  const ranked = sweeps.map((sweep) => ({ sweep, angle: angleTo(sweep.features) })).sort((a, b) => a.angle - b.angle);
  const widest = 2 * (ranked[0]?.angle ?? 0) + 0.01;
  return ranked.slice(0, most).flatMap(({ sweep, angle }) => (angle <= widest ? [sweep] : []));
}

function sweepOf(runs: Run[], features: number[], { degree, logarithmic }: Form): Sweep {
  const pointOf = ({ cc, p, pp }: Setting): Point =>
    logarithmic ? [coordinate('cc', cc), coordinate('p', p), coordinate('pp', pp)] : [cc, p, pp];
  const tried = (knob: Knob) => [...new Set(runs.map(({ setting }) => setting[knob]))].sort((a, b) => a - b);
  let fit: ((at: Point) => number) | undefined;
  return {
    features,
    axes: { cc: tried('cc'), p: tried('p'), pp: tried('pp') },
    // Fitted on first use, since most sweeps are never the similar ones.
    predict: (setting) => {
      fit ??= fitPolynomial(
        runs.map((run) => ({ at: pointOf(run.setting), value: run.record.throughputMbps })),
        supportedDegree(degree, runs.length),
      );
      return fit(pointOf(setting));
    },
  };
}

/** A polynomial with nearly as many terms as points would swing wildly between them. */
function supportedDegree(degree: number, points: number): number {
  const terms = ((degree + 1) * (degree + 2) * (degree + 3)) / 6;
  return degree <= 2 || points >= 1.5 * terms ? degree : supportedDegree(degree - 1, points);
}
