import { sumOf } from '../statistics.js';
import { type Axes, type Knob, placeOf } from './grid.js';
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
  variance: number;
  assumedVariance: number;
}

/** Estimates every knot from the statistics of all of them, leaning on `prior` where they are thin. */
export function smoothKnots(axes: Axes, statistics: KnotStatistics[], prior: readonly number[]): SmoothedKnots {
  const terms = TERMS.filter((knobs) => knobs.every((knob) => axes[knob].length > 1)).map((knobs) =>
    createTerm(axes, statistics, knobs),
  );
  const records = sumOf(statistics, ({ count }) => count);
  const occupied = statistics.filter(({ count }) => count > 0).length;
  const values = [...prior];
  const noiseVariance = (used: number) =>
    (sumOf(statistics, (knot, index) => squaresAbout(knot, values[index] ?? 0)) + ASSUMED_NOISE ** 2) /
    (records - used + 1);

  let degreesOfFreedom = 1;
  let noise = ASSUMED_NOISE ** 2;
  for (let round = 0; round < ROUNDS; round++) {
    const offset = sumOf(statistics, ({ count, sum }, knot) => sum - count * (values[knot] ?? 0)) / records;
    for (const knot of values.keys()) values[knot] = (values[knot] ?? 0) + offset;
    degreesOfFreedom = Math.min(occupied, 1 + sumOf(terms, (term) => refitTerm(term, statistics, values, noise)));
    noise = noiseVariance(degreesOfFreedom);
  }

  const errors = statistics.map(({ count }, knot) => {
    const ofTerms = sumOf(
      terms,
      (term) => 1 / (1 / term.variance + (term.counts[term.slotOfKnot[knot] ?? 0] ?? 0) / noise),
    );
    return Math.sqrt(Math.min(noise / records + ofTerms, noise / count));
  });
  return { values, errors, degreesOfFreedom };
}

function createTerm(axes: Axes, statistics: KnotStatistics[], knobs: Knob[]): Term {
  const counts = new Float64Array(knobs.reduce((slots, knob) => slots * axes[knob].length, 1));
  const slotOfKnot = statistics.map(({ count }, knot) => {
    const place = placeOf(axes, knot);
    const slot = knobs.reduce((index, knob) => index * axes[knob].length + place[knob], 0);
    counts[slot] = (counts[slot] ?? 0) + count;
    return slot;
  });
  const variance = (ASSUMED_EFFECT / knobs.length) ** 2;
  return { slotOfKnot, counts, effects: new Float64Array(counts.length), variance, assumedVariance: variance };
}

/** One step of backfitting, which updates `term` and `values` in place. Returns the degrees of freedom it used. */
function refitTerm(term: Term, statistics: KnotStatistics[], values: number[], noise: number): number {
  const residuals = new Float64Array(term.counts.length);
  statistics.forEach(({ count, sum }, knot) => {
    const slot = term.slotOfKnot[knot] ?? 0;
    residuals[slot] = (residuals[slot] ?? 0) + sum - count * ((values[knot] ?? 0) - (term.effects[slot] ?? 0));
  });
  const shrinkage = noise / term.variance;
  const effects = residuals.map((residual, slot) => residual / ((term.counts[slot] ?? 0) + shrinkage));
  term.slotOfKnot.forEach((slot, knot) => {
    values[knot] = (values[knot] ?? 0) + (effects[slot] ?? 0) - (term.effects[slot] ?? 0);
  });
  const used = term.counts.reduce((total, count) => total + count / (count + shrinkage), 0);
  term.effects = effects;
  term.variance = effects.reduce((total, effect) => total + effect * effect, term.assumedVariance) / (used + 1);
  return used;
}
