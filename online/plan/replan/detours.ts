import { groupBy, minBy } from '../../../offline/statistics.js';
import { type Link, linkKey, type Network } from '../../network/network.js';
import type { Step, Underway, Way } from './situation.js';

/** For each site that has a way to the destination: its first link, and the time that a bit takes in all. */
type Tree = Map<string, { link?: Link; cost: number }>;

/** Finds one file's fastest way over links on which it has not failed, which the planner knows nothing of. */
export class Detours {
  private readonly keys: Set<string>;
  private readonly inbound: Map<string, Link[]>;
  private readonly rooms: Map<string, number>;
  private readonly sizes: number[];
  private readonly trees = new Map<string, Tree>();

  constructor(
    { links, sites }: Network,
    private readonly destination: string,
  ) {
    this.keys = new Set(links.map(linkKey));
    this.inbound = groupBy(links, ({ to }) => to);
    const relays = sites.filter(({ name }) => name !== destination);
    this.rooms = new Map(relays.map(({ name, storageBytes }) => [name, storageBytes ?? Infinity]));
    this.sizes = [...new Set(this.rooms.values())];
  }

  /** Null when there is none. */
  wayOf(file: Underway, starts = file.holders): Way | null {
    const tree = this.treeFor(file);
    const nearest = minBy(starts, (site) => tree.get(site)?.cost ?? Infinity);
    if (nearest === undefined || !tree.has(nearest)) return null;
    const way: Step[] = [];
    for (let link = tree.get(nearest)?.link; link; link = tree.get(link.to)?.link) {
      way.push({ from: link.from, to: link.to, start: 0 });
    }
    return way;
  }

  /** Whether the file's own way still leads from a copy of it to the destination. */
  allows({ way, holders, barred }: Underway): boolean {
    const isOpen = way.map(linkKey).every((key) => this.keys.has(key) && !barred.has(key));
    return isOpen && holders.includes(way[0]?.from ?? '') && way.at(-1)?.to === this.destination;
  }

  private treeFor(file: Underway): Tree {
    const kind = [this.sizes.filter((room) => room < file.bytes).length, ...file.barred].join('\n');
    const tree = this.trees.get(kind) ?? this.grow(file);
    this.trees.set(kind, tree);
    return tree;
  }

  private grow({ bytes, barred }: Underway): Tree {
    const tree: Tree = new Map([[this.destination, { cost: 0 }]]);
    const pending = new Set([this.destination]);
    for (const site of pending) {
      pending.delete(site);
      if (bytes > (this.rooms.get(site) ?? Infinity)) continue;
      for (const link of this.inbound.get(site) ?? []) {
        const cost = (tree.get(site)?.cost ?? 0) + 1 / link.mbps;
        if (barred.has(linkKey(link)) || cost >= (tree.get(link.from)?.cost ?? Infinity)) continue;
        tree.set(link.from, { link, cost });
        pending.add(link.from);
      }
    }
    return tree;
  }
}
