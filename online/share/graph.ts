import { groupBy } from '../../offline/statistics.js';
import { type Capacity, describeLink, type Ends, linkKey, type Network } from '../network/network.js';

/** A link or a group: whatever has a capacity. */
export interface Resource extends Capacity {
  name: string;
}

export interface Arc extends Ends {
  index: number;
  /** Where its link, and its group if it has one, stand among the graph's resources. */
  resources: number[];
}

export type Path = Arc[];

/** A network laid out for searching. */
export interface Graph {
  resources: Resource[];
  arcsFrom: Map<string, Arc[]>;
  arcByEnds: Map<string, Arc>;
}

export function graphOf({ links, groups }: Network): Graph {
  const placeOfGroup = new Map(groups.map(({ name }, index) => [name, links.length + index]));
  const arcs = links.map(({ from, to, group }, index): Arc => {
    const place = group === undefined ? undefined : placeOfGroup.get(group);
    return { from, to, index, resources: place === undefined ? [index] : [index, place] };
  });
  return {
    resources: [
      ...links.map((link) => ({ ...link, name: describeLink(link) })),
      ...groups.map((group) => ({ ...group, name: `the group ${group.name}` })),
    ],
    arcsFrom: groupBy(arcs, ({ from }) => from),
    arcByEnds: new Map(arcs.map((arc) => [linkKey(arc), arc])),
  };
}

/** A group is there once for each of its links on the path. */
export const resourcesOf = (path: Path): number[] => path.flatMap(({ resources }) => resources);

export const pathKey = (path: Path): string => path.map(({ index }) => index).join();
