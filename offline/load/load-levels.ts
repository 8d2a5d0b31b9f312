import { meanOf, minBy, sumOf } from '../statistics.js';

const MAX_LEVELS = 5;
const FIRST_SLICES = 24;
const MIN_RECORDS = 12;
const MIN_SHARE = 0.04;
/** Levels must differ by this much in log throughput, and by at least the noise within them. */
const MIN_GAP = 0.1;

export interface Loaded {
  /** Estimated from the neighbours in time. */
  load: number;
  /** The sample's own, in log throughput. */
  shortfall: number;
}

interface Slice {
  from: number;
  to: number;
  meanShortfall: number;
}

/**
 * Splits samples into as many levels as they support, from light to heavy. They are ranked by load and cut into
 * slices. Neighbouring slices then merge, by Ward's criterion, until their own shortfalls tell them apart.
 */
export function splitByLoad<T extends Loaded>(samples: readonly T[]): T[][] {
  const ranked = samples.toSorted((a, b) => a.load - b.load);
  if (ranked[0]?.load === ranked.at(-1)?.load) return [ranked];
  const count = Math.min(FIRST_SLICES, ranked.length);
  let slices = Array.from({ length: count }, (_, index): Slice => {
    const from = Math.floor((index * ranked.length) / count);
    const to = Math.floor(((index + 1) * ranked.length) / count);
    return { from, to, meanShortfall: meanOf(ranked.slice(from, to), ({ shortfall }) => shortfall) };
  });
  const squares = sumOf(ranked, ({ shortfall }) => shortfall ** 2);
  const fewest = Math.max(MIN_RECORDS, MIN_SHARE * ranked.length);

  for (;;) {
    const explained = sumOf(slices, (slice) => sizeOf(slice) * slice.meanShortfall ** 2);
    const noise = Math.sqrt(Math.max(0, squares - explained) / ranked.length);
    const pairs = slices.flatMap((lighter, index) => {
      const heavier = slices[index + 1];
      return heavier ? [{ index, lighter, heavier, gap: heavier.meanShortfall - lighter.meanShortfall }] : [];
    });
    const mergeable = pairs.filter(
      ({ lighter, heavier, gap }) =>
        slices.length > MAX_LEVELS ||
        gap < Math.max(MIN_GAP, noise) ||
        Math.min(sizeOf(lighter), sizeOf(heavier)) < fewest,
    );
    const next = minBy(
      mergeable,
      ({ lighter, heavier, gap }) => (gap * Math.abs(gap)) / (1 / sizeOf(lighter) + 1 / sizeOf(heavier)),
    );
    if (!next) return slices.map(({ from, to }) => ranked.slice(from, to));
    slices = slices.toSpliced(next.index, 2, merge(next.lighter, next.heavier));
  }
}

const sizeOf = ({ from, to }: Slice): number => to - from;

function merge(a: Slice, b: Slice): Slice {
  const meanShortfall = (sizeOf(a) * a.meanShortfall + sizeOf(b) * b.meanShortfall) / (b.to - a.from);
  return { from: a.from, to: b.to, meanShortfall };
}
