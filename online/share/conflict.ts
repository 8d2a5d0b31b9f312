import { sumOf } from '../../offline/statistics.js';
import type { Demand } from './demands.js';
import type { Graph } from './graph.js';

const MOST_NAMED = 20;

/** Lower bounds that cannot all be met, and the resources that are too small for them. */
export interface Conflict {
  demands: Demand[];
  resources: number[];
  /** They would fit if they could be split over several paths. `unproved` if the search for single ones gave up. */
  unsplit?: 'proved' | 'unproved';
}

export const isConflict = (outcome: object): outcome is Conflict => 'resources' in outcome;

export function describeConflict(
  { demands, resources, unsplit }: Conflict,
  graph: Graph,
  capacities: number[],
): string {
  const requests = listed(demands.map(({ id, minMbps }) => `${id} (${exactly(minMbps)})`));
  const links = listed(resources.map((each) => `${graph.resources[each]?.name} (${exactly(capacities[each] ?? 0)})`));
  const total = demands.length > 1 ? `, ${exactly(sumOf(demands, ({ minMbps }) => minMbps))} in all,` : '';
  const verdict = unsplit === 'unproved' ? 'could not be fitted' : 'cannot be met';
  return `the minMbps of ${requests}${total} ${verdict}${unsplit ? ' on single paths' : ''}. At fault: ${links}`;
}

const exactly = (mbps: number): string => `${Number(mbps.toPrecision(8))} Mbps`;

const listed = (names: string[]): string =>
  names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');
