import { estimateArma } from '../estimate/arma.js';
import { fractionalInnovations } from '../estimate/fractional-innovations.js';
import { polynomialsOf } from '../estimate/partials.js';
import { FractionalFilter } from '../filter/fractional-filter.js';
import type { Fitted } from '../predictor.js';
import { type Series, standardized } from '../series.js';
import type { ArfimaSpec } from '../spec-types.js';

/** ARFIMA, by the ARMA likelihood of the fractional differences about the sample mean. */
export function fitArfima({ p, d, q }: ArfimaSpec, series: Series): Fitted {
  const values = standardized(series);
  let last = { d: NaN, sample: { values, cost: 0 } };
  const sampleFor = (estimated: number) => {
    const wanted = d === 'd' ? estimated : d;
    if (wanted !== last.d) last = { d: wanted, sample: fractionalInnovations(values, wanted) };
    return last.sample;
  };
  const found = estimateArma(sampleFor, { p, q, differences: 0, withMean: false, withFraction: d === 'd' });
  const filter = new FractionalFilter({
    ...polynomialsOf(found),
    d: d === 'd' ? found.fraction : d,
    mean: series.mean,
    variance: found.variance * series.spread ** 2,
  });
  for (const value of series.values) filter.step(value);
  return { filter, converged: found.converged };
}
