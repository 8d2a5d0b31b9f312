// The routing stage sees links, groups and relays alike, as limits: a weighted sum of hop times that must fit in the
// makespan. Any plan meets every limit, which is what makes the lower bounds true.
import { GROUP_SLACK, type Group, type Link, type Problem, type Route, type Site, secondsOn } from '../problem.js';

/** Past this many files at once, counting them says little more than adding their bytes. */
const MOST_COUNTED = 20;

export interface Charge {
  /** The index of the limit. */
  limit: number;
  /** The share of the limit that a hop takes while it runs. It never falls as files grow. */
  share: (bytes: number) => number;
  onlyIfRelayed?: boolean;
}

export class Limits {
  /** The links under each limit. The first limits are the links themselves, in order. */
  readonly members: Link[][] = [];
  private readonly charges: Charge[][];

  constructor({ links, groups, sites, files }: Problem) {
    this.charges = links.map(() => []);
    for (const link of links) this.addWeighted(new Map([[link, 1]]));
    for (const group of groups) this.addGroup(group);
    for (const site of sites.filter(({ room }) => room < Infinity)) {
      const largest = files.find(({ bytes }) => bytes <= site.room);
      if (largest) this.addRelay(site, Math.floor(site.room / largest.bytes));
    }
  }

  chargesOn(link: Link): Charge[] {
    return this.charges[link.index] ?? [];
  }

  /** Adds to `loads` what `bytes` take along a route, in files of the size `each`. Negative bytes take it off. */
  load(loads: number[], route: Route, bytes: number, each = Math.abs(bytes)): void {
    for (const link of route) {
      for (const { limit, share, onlyIfRelayed } of this.chargesOn(link)) {
        if (onlyIfRelayed && link === route[0]) continue;
        loads[limit] = (loads[limit] ?? 0) + share(each) * secondsOn(link, bytes);
      }
    }
  }

  zeros(): number[] {
    return this.members.map(() => 0);
  }

  /** The weights of links that can run together must never add up to more than 1. */
  addWeighted(weights: Map<Link, number>): void {
    for (const [link, weight] of weights)
      this.chargesOn(link).push({ limit: this.members.length, share: () => weight });
    this.members.push([...weights.keys()]);
  }

  private addGroup({ links, mbps }: Group): void {
    this.addWeighted(new Map(links.map((link) => [link, link.mbps / mbps])));
    let [taken, atOnce] = [0, 0];
    for (const link of links.toSorted((a, b) => a.mbps - b.mbps)) {
      taken += link.mbps;
      if (taken <= mbps * GROUP_SLACK) atOnce++;
    }
    this.addWeighted(new Map(links.map((link) => [link, 1 / atOnce])));
  }

  /** A file holds its room at least while it comes in and while it goes out. */
  private addRelay({ room, inbound, outbound }: Site, atOnce: number): void {
    const byBytes = (bytes: number): number => bytes / room;
    // Fekete and Schepers' rounding: the shares of files that fit together still add up to 1 at most.
    const byCount = (bytes: number): number =>
      Math.max(0, Math.ceil(((atOnce + 1) * bytes) / room - 1e-9) - 1) / atOnce;
    for (const share of atOnce > MOST_COUNTED ? [byBytes] : [byBytes, byCount]) {
      const limit = this.members.length;
      for (const link of inbound) this.chargesOn(link).push({ limit, share });
      for (const link of outbound) this.chargesOn(link).push({ limit, share, onlyIfRelayed: true });
      this.members.push([...inbound, ...outbound]);
    }
  }
}
