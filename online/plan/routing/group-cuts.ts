// Hops run at their links' full rates, so a group of 1,500 Mbps cannot run two links of 1,000 at all, though their mean
// rates may fit. The true condition is that the links' busy times can be made up of sets of links that fit together.
import type { Highs } from 'highs';
import { GROUP_SLACK, type Group, type Link } from '../problem.js';

/** A group with more sets than this keeps to its plain limits. */
const MOST_SETS = 2000;

/** The weights of the limit that asks the most time of a group whose links are busy for `loads`, and that time. */
export function tightestCut(
  highs: Highs,
  group: Group,
  loads: number[],
): { weights: Map<Link, number>; seconds: number } | undefined {
  const { links } = group;
  const sets = fullSets(group);
  const busy = links.map(({ index }) => Math.max(0, loads[index] ?? 0));
  const most = Math.max(...busy);
  if (!sets || most === 0) return undefined;
  const solved = highs.withModel((model) => {
    model.options.set({ output_flag: false, presolve: 'off' });
    for (const seconds of busy) model.addCol(-seconds / most - 1e-6, 0, 1, { indices: [], values: [] });
    for (const indices of sets) model.addRow(-highs.infinity, 1, { indices, values: indices.map(() => 1) });
    model.run();
    return [...model.getSolution().colValue].map((weight) => (weight > 1e-9 ? weight : 0));
  });
  const heaviest = Math.max(1, ...sets.map((set) => set.reduce((sum, member) => sum + (solved[member] ?? 0), 0)));
  const weights = links.map((link, member) => [link, (solved[member] ?? 0) / heaviest] as const);
  return {
    weights: new Map(weights.filter(([, weight]) => weight > 0)),
    seconds: weights.reduce((sum, [, weight], member) => sum + weight * (busy[member] ?? 0), 0),
  };
}

/** The sets of a group's links, by position, that can run together and have no room for another. */
function fullSets({ links, mbps }: Group): number[][] | undefined {
  const sets: number[][] = [];
  let steps = 50 * MOST_SETS;
  const extend = (set: number[], next: number, free: number, slowestLeftOut: number): boolean => {
    const link = links[next];
    if (!link) return slowestLeftOut <= free || sets.push(set) <= MOST_SETS;
    if (steps-- < 0) return false;
    if (link.mbps <= free && !extend([...set, next], next + 1, free - link.mbps, slowestLeftOut)) return false;
    return extend(set, next + 1, free, Math.min(slowestLeftOut, link.mbps));
  };
  return links.length <= 100 && extend([], 0, mbps * GROUP_SLACK, Infinity) ? sets : undefined;
}
