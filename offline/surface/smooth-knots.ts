import { sumOf, total } from '../statistics.js';
import type { Axes, Knob } from './grid.js';
import { type KnotStatistics, squaresAbout } from './knot-statistics.js';

/*
 * knot = prior + offset + a(cc) + b(p) + c(pp) + ab(cc, p) + ac(cc, pp) + bc(p, pp) + abc(cc, p, pp)
 *
 * Each term is a random effect whose variance is estimated from the data. A knob that does nothing is averaged
 * over, a well-measured knot keeps its own mean, and an empty one gets the prior plus what its rows and columns show.
 */
const TERMS: Knob[][] = [['cc'], ['p'], ['pp'], ['cc', 'p'], ['cc', 'pp'], ['p', 'pp'], ['cc', 'p', 'pp']];
const ROUNDS = 12;
/** Assumed, with the weight of one observation, until the data say otherwise. */
const ASSUMED_NOISE = 0.05;
const ASSUMED_EFFECT = 0.15;

export interface SmoothedKnots {
  values: number[];
  /** The standard error of each value. */
  errors: number[];
  /** How many parameters the fit used, in effect. */
  degreesOfFreedom: number;
}

interface Term {
  /** Which of the term's effects applies at each knot. */
  slotOfKnot: number[];
  counts: Float64Array;
  effects: Float64Array;
  /** Room for each step's change of the effects. */
  changes: Float64Array;
  variance: number;
  assumedVariance: number;
}

/** Estimates every knot from the statistics of all of them, leaning on `prior` where they are thin. */
export function smoothKnots(axes: Axes, statistics: KnotStatistics, prior: readonly number[]): SmoothedKnots {
  const { counts, sums } = statistics;
  const terms = TERMS.filter((knobs) => knobs.every((knob) => axes[knob].length > 1)).map((knobs) =>
    createTerm(axes, counts, knobs),
  );
  const records = total(counts);
  const occupied = total(counts.map((count) => Math.min(1, count)));
  const values = new Float64Array(prior);

  let degreesOfFreedom = 1;
  let noise = ASSUMED_NOISE ** 2;
  for (let round = 0; round < ROUNDS; round++) {
    let residual = 0;
    for (let knot = 0; knot < values.length; knot++) {
      residual += (sums[knot] ?? 0) - (counts[knot] ?? 0) * (values[knot] ?? 0);
    }
    for (let knot = 0; knot < values.length; knot++) values[knot] = (values[knot] ?? 0) + residual / records;
    degreesOfFreedom = Math.min(occupied, 1 + sumOf(terms, (term) => refitTerm(term, statistics, values, noise)));
    let squares = ASSUMED_NOISE ** 2;
    for (let knot = 0; knot < values.length; knot++) squares += squaresAbout(statistics, knot, values[knot] ?? 0);
    noise = squares / (records - degreesOfFreedom + 1);
  }

  const errors = prior.map((_, knot) => {
    let variance = noise / records;
    for (const term of terms)
      variance += 1 / (1 / term.variance + (term.counts[term.slotOfKnot[knot] ?? 0] ?? 0) / noise);
    return Math.sqrt(Math.min(variance, noise / (counts[knot] ?? 0)));
  });
  return { values: prior.map((_, knot) => values[knot] ?? 0), errors, degreesOfFreedom };
}

function createTerm(axes: Axes, countOfKnot: Float64Array, knobs: Knob[]): Term {
  const sizeOf = (knob: Knob) => (knobs.includes(knob) ? axes[knob].length : 1);
  const [ccs, ps, pps] = [sizeOf('cc'), sizeOf('p'), sizeOf('pp')];
  const slots = ccs * ps * pps;
  const room = new Float64Array(3 * slots);
  const counts = room.subarray(0, slots);
  const slotOfKnot: number[] = [];
  for (let cc = 0; cc < axes.cc.length; cc++) {
    for (let p = 0; p < axes.p.length; p++) {
      for (let pp = 0; pp < axes.pp.length; pp++) {
        const slot = ((cc % ccs) * ps + (p % ps)) * pps + (pp % pps);
        counts[slot] = (counts[slot] ?? 0) + (countOfKnot[slotOfKnot.length] ?? 0);
        slotOfKnot.push(slot);
      }
    }
  }
  const variance = (ASSUMED_EFFECT / knobs.length) ** 2;
  return {
    slotOfKnot,
    counts,
    effects: room.subarray(slots, 2 * slots),
    changes: room.subarray(2 * slots),
    variance,
    assumedVariance: variance,
  };
}

/** One step of backfitting, which updates `term` and `values` in place. Returns the degrees of freedom it used. */
function refitTerm(term: Term, statistics: KnotStatistics, values: Float64Array, noise: number): number {
  const { slotOfKnot, counts, effects, changes } = term;
  const shrinkage = noise / term.variance;
  for (let slot = 0; slot < changes.length; slot++) changes[slot] = -shrinkage * (effects[slot] ?? 0);
  for (let knot = 0; knot < values.length; knot++) {
    const slot = slotOfKnot[knot] ?? 0;
    const residual = (statistics.sums[knot] ?? 0) - (statistics.counts[knot] ?? 0) * (values[knot] ?? 0);
    changes[slot] = (changes[slot] ?? 0) + residual;
  }
  let used = 0;
  let squares = term.assumedVariance;
  for (let slot = 0; slot < changes.length; slot++) {
    const count = counts[slot] ?? 0;
    const change = (changes[slot] ?? 0) / (count + shrinkage);
    const effect = (effects[slot] ?? 0) + change;
    changes[slot] = change;
    effects[slot] = effect;
    used += count / (count + shrinkage);
    squares += effect * effect;
  }
  for (let knot = 0; knot < values.length; knot++) {
    values[knot] = (values[knot] ?? 0) + (changes[slotOfKnot[knot] ?? 0] ?? 0);
  }
  term.variance = squares / (used + 1);
  return used;
}
