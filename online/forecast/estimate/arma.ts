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

/** Limits are counted in multiplications and not in seconds, so that a fit is the same on every machine. */
const MOST_WORK = 4e9;
const MOST_WORK_FOR_ANOTHER_START = 1e9;
const LARGEST_FRACTION = 0.499;
const NUDGE = 1e-5;
/** A later start must do better by more than the searches' own error. */
const BETTER = 1e-8;

/** The maximum-likelihood ARMA model: the best of searches from several starts, as there may be several maxima. */
export function estimateArma(valuesFor: (fraction: number) => Float64Array, form: Form): Estimate {
  const objective = new ArmaObjective(valuesFor, form);
  const zero = objective.pointOf({ ar: [], ma: [], fraction: 0 });
  let best: Minimum = { point: zero, value: objective.valueAt(zero), converged: true };
  // White noise of no variance already fits a constant perfectly.
  if (best.value > -Infinity) {
    for (const [index, start] of startsFor(valuesFor, form).entries()) {
      const found = minimize(objective, objective.pointOf(start));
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

  constructor(
    private readonly valuesFor: (fraction: number) => Float64Array,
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
    const likelihood = likelihoodOf(this.valuesFor(fraction), arPartials, maPartials, this.form);
    this.work += likelihood.work * (this.form.withFraction ? 3 : 1);
    return likelihood;
  }

  valueAt(point: Float64Array): number {
    return this.likelihoodAt(point).cost;
  }

  gradientAt(point: Float64Array, gradient: Float64Array): void {
    for (let i = 0; i < point.length && !this.exhausted; i++) {
      const valueBy = (nudge: number) => this.valueAt(point.with(i, (point[i] ?? 0) + nudge));
      gradient[i] = (valueBy(NUDGE) - valueBy(-NUDGE)) / (2 * NUDGE);
    }
  }
}
