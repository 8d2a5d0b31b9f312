export function sumOf<T>(items: readonly T[], value: (item: T, index: number) => number): number {
  let sum = 0;
  for (let index = 0; index < items.length; index++) sum += value(items[index] as T, index);
  return sum;
}

export function total(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index] ?? 0;
  return sum;
}

/** Zero for no items. */
export const meanOf = <T>(items: readonly T[], value: (item: T, index: number) => number): number =>
  sumOf(items, value) / Math.max(1, items.length);

/** The middle of the known values, or the upper of the middle two, so that it is a value that occurred. */
export function median(values: readonly (number | null)[]): number | null {
  const known = new Float64Array(values.filter((value) => value !== null)).sort();
  return known[known.length >> 1] ?? null;
}

/** The first item with the lowest cost. */
export function minBy<T>(items: Iterable<T>, cost: (item: T) => number): T | undefined {
  let best: T | undefined;
  let lowest = Number.POSITIVE_INFINITY;
  for (const item of items) {
    const itsCost = cost(item);
    if (best === undefined || itsCost < lowest) {
      best = item;
      lowest = itsCost;
    }
  }
  return best;
}

/** Groups in order of first appearance, each keeping the order of its items. */
export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T, index: number) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  });
  return groups;
}

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));
