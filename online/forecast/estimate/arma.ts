import { type Likelihood, likelihoodOf } from './likelihood.js';
import { type Minimum, minimize, type Objective } from './minimize.js';
import { angleOf, partialAt } from './partials.js';
import { type Start, startsFor } from './starts.js';

export interface Estimate {
  arPartials: Float64Array;
  maPartials: Float64Array;
  /** The fractional d, where it was searched for. */
  fraction: number;
  mean: number;
  variance: number;
  converged: boolean;
}

export interface Form {
  p: number;
  q: number;
  /** Whole differences that the values have yet to undergo. */
  differences: number;
  withMean: boolean;
  withFraction?: boolean;
}

/** The values to fit for a fractional d, and what making them adds to the likelihood's cost. */
type SampleFor = (fraction: number) => { values: Float64Array; cost: number };

/** Limits are counted in multiplications and not in seconds, so that a fit is the same on every machine. */
const MOST_WORK = 2e9;
const MOST_WORK_FOR_ANOTHER_START = 5e8;
const LARGEST_FRACTION = 0.499;
const FLAT = 2e-6;
const NUDGE = 1e-7;
/** A later start must do better by more than the searches' own error. */
const BETTER = 1e-8;

/** The maximum-likelihood ARMA model: the best of searches from several starts, as there may be several maxima. */
export function estimateArma(sampleFor: SampleFor, form: Form): Estimate {
  const objective = new ArmaObjective(sampleFor, form);
  const zero = objective.pointOf({ ar: [], ma: [], fraction: 0 });
  let best: Minimum = { point: zero, value: objective.valueAt(zero), converged: true };
  // White noise of no variance already fits a constant perfectly.
  if (best.value > -Infinity) {
    for (const [index, start] of startsFor((fraction) => sampleFor(fraction).values, form).entries()) {
      const found = minimize(objective, objective.pointOf(start), FLAT);
      if (found.value < best.value - BETTER) best = found;
      else if (index === 0) best.converged = found.converged;
      if (objective.work > MOST_WORK_FOR_ANOTHER_START) break;
    }
  }
  const { mean, variance } = objective.likelihoodAt(best.point);
  return { ...objective.parametersAt(best.point), mean, variance: Math.max(0, variance), converged: best.converged };
}

/** A point holds angles: for the AR partials, then the MA partials, then the fraction. */
class ArmaObjective implements Objective {
  work = 0;
  private lastValue = NaN;

  constructor(
    private readonly sampleFor: SampleFor,
    private readonly form: Form,
  ) {}

  get exhausted(): boolean {
    return this.work > MOST_WORK;
  }

  pointOf({ ar, ma, fraction }: Start): Float64Array {
    const { p, q, withFraction } = this.form;
    const point = new Float64Array(p + q + (withFraction ? 1 : 0));
    point.set(ar.slice(0, p).map(angleOf));
    point.set(ma.slice(0, q).map(angleOf), p);
    if (withFraction) point[p + q] = Math.asin(Math.sqrt(fraction / LARGEST_FRACTION));
    return point;
  }

  parametersAt(point: Float64Array) {
    const { p, q } = this.form;
    return {
      arPartials: point.slice(0, p).map(partialAt),
      maPartials: point.slice(p, p + q).map(partialAt),
      fraction: LARGEST_FRACTION * Math.sin(point[p + q] ?? 0) ** 2,
    };
  }

  likelihoodAt(point: Float64Array): Likelihood {
    const { arPartials, maPartials, fraction } = this.parametersAt(point);
    const { values, cost } = this.sampleFor(fraction);
    const likelihood = likelihoodOf(values, arPartials, maPartials, this.form);
    likelihood.cost += cost;
    this.work += likelihood.work * (this.form.withFraction ? 3 : 1);
    return likelihood;
  }

  valueAt(point: Float64Array): number {
    this.lastValue = this.likelihoodAt(point).cost;
    return this.lastValue;
  }

  gradientAt(point: Float64Array, gradient: Float64Array): void {
    for (let i = 0; i < point.length && !this.exhausted; i++) {
      gradient[i] = (this.likelihoodAt(point.with(i, (point[i] ?? 0) + NUDGE)).cost - this.lastValue) / NUDGE;
    }
  }
}
