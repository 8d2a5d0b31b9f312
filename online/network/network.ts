/** What both planners work on. Links are directed, and no two have the same ends. */
export interface Network {
  links: Link[];
  /** The links of a group share its capacity. */
  groups: Group[];
  /** Only the sites of which there is more to say than their links. */
  sites: NetworkSite[];
}

export interface Capacity {
  /** From time 0. It is 0 only where `changes` follow. */
  mbps: number;
  /** In time order. Each holds until the next. */
  changes?: { atSeconds: number; mbps: number }[];
}

export interface Ends {
  from: string;
  to: string;
}

export interface Link extends Ends, Capacity {
  group?: string;
}

export interface Group extends Capacity {
  name: string;
}

export interface NetworkSite {
  name: string;
  storageBytes?: number;
  /** The folder that holds its files: a URL or a local path. */
  url?: string;
}

export const siteNames = ({ links, sites }: Network): string[] => [
  ...new Set([...links.flatMap(({ from, to }) => [from, to]), ...sites.map(({ name }) => name)]),
];

/** Names hold no control characters. */
export const linkKey = ({ from, to }: Ends): string => `${from}\n${to}`;

export const describeLink = ({ from, to }: Ends): string => `${from} → ${to}`;
