import { seededRandom } from '../../replay/random.js';
import { laggedProducts, yuleWalkerPartials } from './partials.js';

/** Partial autocorrelations, zero where left out, and the fractional d. */
export interface Start {
  ar: number[];
  ma: number[];
  fraction: number;
}

interface Orders {
  p: number;
  q: number;
  differences: number;
  withFraction?: boolean;
}

const SCATTERED_STARTS = 6;

/** Where to search from, likeliest first. */
export function startsFor(valuesFor: (fraction: number) => Float64Array, orders: Orders): Start[] {
  const { p, q, differences, withFraction } = orders;
  // Long memory and a strong autoregression can stand in for each other, so each gets its turn.
  const fractions = !withFraction ? [0] : p + q === 0 ? [0.25] : [0.1, 0.4];
  const starts = fractions.map((fraction): Start => {
    const values = heldOverGaps(valuesFor(fraction));
    return { ar: differences > 0 ? [] : [...yuleWalkerPartials(laggedProducts(values, p))], ma: [], fraction };
  });
  if (q === 0) return starts;

  const fraction = 0.2;
  if (p === 0) return [...starts, { ar: [], ma: [0.8], fraction }];
  // A slow level under noise, common in load, has an AR root and an MA root that nearly cancel.
  starts.push({ ar: [0.98], ma: [0.8], fraction }, { ar: [-0.9], ma: [-0.7], fraction });
  if (p + q === 2) return starts;

  const random = seededRandom(1);
  const scattered = (length: number) => Array.from({ length }, (_, lag) => (lag < 3 ? 1.9 * random() - 0.95 : 0));
  for (let count = 0; count < SCATTERED_STARTS; count++) starts.push({ ar: scattered(p), ma: scattered(q), fraction });
  return starts;
}

/** Zeros in the gaps would hide the correlation where every other value is missing, and a search cannot leave zero. */
function heldOverGaps(values: Float64Array): Float64Array {
  let held = 0;
  return values.map((value) => {
    if (!Number.isNaN(value)) held = value;
    return held;
  });
}
