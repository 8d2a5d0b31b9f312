/** Numbers that hold on some paths. An end that is left out stands for any endpoint. */
export interface PathRule<Key extends string> {
  source?: string;
  destination?: string;
  values: Partial<Record<Key, number>>;
}

/** Takes every name that each end of a path goes by. */
export type PathLookup<Key extends string> = (
  source: readonly string[],
  destination: readonly string[],
) => PathRule<Key>['values'];

const ANY = '';

/** Each of a path's numbers comes from the rules that name the most ends, and is the lowest that those give. */
export function pathLookup<Key extends string>(
  rules: readonly PathRule<Key>[],
  mainName: (name: string) => string,
): PathLookup<Key> {
  const spelling = (name?: string): string => (name ? mainName(name).toLowerCase() : ANY);
  const byEnds = new Map<string, PathRule<Key>[]>();
  for (const rule of rules) {
    const key = `${spelling(rule.source)}\n${spelling(rule.destination)}`;
    byEnds.set(key, [...(byEnds.get(key) ?? []), rule]);
  }
  const between = (sources: string[], destinations: string[]): PathRule<Key>[] =>
    sources.flatMap((source) => destinations.flatMap((destination) => byEnds.get(`${source}\n${destination}`) ?? []));
  const everywhere = lowest(between([ANY], [ANY]));
  return (source, destination) => {
    const [from, to] = [source.map(spelling), destination.map(spelling)];
    return { ...everywhere, ...lowest([...between(from, [ANY]), ...between([ANY], to)]), ...lowest(between(from, to)) };
  };
}

function lowest<Key extends string>(rules: PathRule<Key>[]): PathRule<Key>['values'] {
  const values: PathRule<Key>['values'] = {};
  for (const rule of rules) {
    for (const [key, value] of Object.entries(rule.values) as [Key, number | undefined][]) {
      if (value !== undefined) values[key] = Math.min(value, values[key] ?? value);
    }
  }
  return values;
}
