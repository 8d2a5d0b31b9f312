import { groupBy } from '../../offline/statistics.js';
import { type Capacity, describeLink, type Ends, linkKey, type Network, siteNames } from '../network/network.js';

/** A link or a group: whatever has a capacity. */
export interface Resource extends Capacity {
  name: string;
}

export interface Arc extends Ends {
  index: number;
  /** The numbers of `from` and `to`. */
  tail: number;
  head: number;
  /** Where its link, and its group if it has one, stand among the graph's resources. */
  resources: number[];
}

export type Path = Arc[];

/** A network laid out for searching. */
export interface Graph {
  resources: Resource[];
  arcs: Arc[];
  /** -1 for a site that the network lacks. */
  numberOf(site: string): number;
  /** By the number of a site. */
  arcsFrom: Arc[][];
  arcByEnds: Map<string, Arc>;
}

export function graphOf(network: Network): Graph {
  const { links, groups } = network;
  const numbers = new Map(siteNames(network).map((name, number) => [name, number]));
  const numberOf = (site: string): number => numbers.get(site) ?? -1;
  const placeOfGroup = new Map(groups.map(({ name }, index) => [name, links.length + index]));
  const arcs = links.map(({ from, to, group }, index): Arc => {
    const place = group === undefined ? undefined : placeOfGroup.get(group);
    const resources = place === undefined ? [index] : [index, place];
    return { from, to, index, tail: numberOf(from), head: numberOf(to), resources };
  });
  const byTail = groupBy(arcs, ({ tail }) => tail);
  return {
    resources: [
      ...links.map((link) => ({ ...link, name: describeLink(link) })),
      ...groups.map((group) => ({ ...group, name: `the group ${group.name}` })),
    ],
    arcs,
    numberOf,
    arcsFrom: [...numbers.values()].map((site) => byTail.get(site) ?? []),
    arcByEnds: new Map(arcs.map((arc) => [linkKey(arc), arc])),
  };
}

/** A group is there once for each of its links on the path. */
export const resourcesOf = (path: Path): number[] => path.flatMap(({ resources }) => resources);

export const pathKey = (path: Path): string => path.map(({ index }) => index).join();
