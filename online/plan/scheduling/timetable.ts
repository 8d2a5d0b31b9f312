import FlatQueue from 'flatqueue';
import {
  arrivalOf,
  type Booking,
  type File,
  GROUP_SLACK,
  type Link,
  type Problem,
  type Route,
  type Routed,
  type Site,
  secondsOn,
} from '../problem.js';
import { chunkSizeOf } from './chunks.js';
import { Profile } from './profile.js';

/** How many links the searches for other routes may look at in all. */
const LINK_VISITS = 5e5;

/** What is booked so far. A file is booked all the way at once, so none can get stuck at a full relay. */
export class Timetable {
  private readonly links: Profile[];
  private readonly groups: Profile[];
  private readonly relays: (Profile | undefined)[];
  private searchesLeft: number;

  constructor(private readonly problem: Problem) {
    const mostSteps = 4 * chunkSizeOf(problem);
    this.searchesLeft = LINK_VISITS / problem.links.length;
    this.links = problem.links.map(() => new Profile(1, mostSteps));
    this.groups = problem.groups.map(({ mbps }) => new Profile(mbps * GROUP_SLACK, mostSteps));
    this.relays = problem.sites.map(({ room }) => (room < Infinity ? new Profile(room, mostSteps) : undefined));
    for (const link of problem.links) this.takeLink(link, 0, link.freeAt);
  }

  /** The earliest times along a route, in whatever gaps there are. Nothing is booked. */
  fit({ file, route }: Routed): Booking {
    const times = route.map(() => ({ start: 0, end: 0 }));
    for (let hop = 0; hop < route.length; ) {
      const [link, time, before] = [route[hop] as Link, times[hop] as Booking['times'][0], times[hop - 1]];
      time.start = this.earliest(link, Math.max(time.start, before?.end ?? 0), file.bytes);
      time.end = this.endOf(link, time.start, file.bytes);
      const clear = before && this.relays[link.from.index]?.clearFrom(before.start, time.end, file.bytes);
      // The relay has no room for the whole wait, so the file must come in later.
      if (before && clear !== undefined && clear > before.start) {
        before.start = clear;
        hop--;
      } else hop++;
    }
    return { file, route, times };
  }

  /** As `fit`, but a file that would arrive after `target` takes a quicker route, if there is one. */
  fitSoonest(routed: Routed, target: number): Booking {
    const booking = this.fit(routed);
    if (arrivalOf(booking) <= target || this.searchesLeft-- <= 0) return booking;
    const route = this.quickestRoute(routed.file, arrivalOf(booking));
    const other = route && this.fit({ file: routed.file, route });
    return other && arrivalOf(other) < arrivalOf(booking) ? other : booking;
  }

  /** Only for a file that passes no relay of limited room. */
  bookHop(link: Link, ready: number, bytes: number): { start: number; end: number } {
    const start = this.earliest(link, ready, bytes);
    const end = this.endOf(link, start, bytes);
    this.takeLink(link, start, end);
    return { start, end };
  }

  book({ file, route, times }: Booking): void {
    for (const [hop, { start, end }] of times.entries()) {
      const [link, before] = [route[hop] as Link, times[hop - 1]];
      this.takeLink(link, start, end);
      if (before) this.relays[link.from.index]?.take(before.start, end, file.bytes);
    }
  }

  /** The route that looks like arriving first, if that is before `deadline`. It overlooks waits at full relays. */
  private quickestRoute({ bytes, sources }: File, deadline: number): Route | undefined {
    const { sites, destination } = this.problem;
    const arrivals = sites.map((site) => (sources.includes(site) ? 0 : deadline));
    const arrivedBy = new Map<Site, Link>();
    const settled = new Uint8Array(sites.length);
    const queue = new FlatQueue<Site>();
    for (const site of sources) queue.push(site, 0);
    for (let site = queue.pop(); site && site !== destination; site = queue.pop()) {
      if (settled[site.index]) continue;
      settled[site.index] = 1;
      const ready = arrivals[site.index] ?? 0;
      for (const link of site.outbound) {
        const toBeat = Math.min(arrivals[link.to.index] ?? 0, arrivals[destination.index] ?? 0);
        const seconds = secondsOn(link, bytes);
        if (bytes > link.to.room || ready + seconds >= toBeat) continue;
        const arrival = this.earliest(link, ready, bytes) + seconds;
        if (arrival >= toBeat) continue;
        arrivals[link.to.index] = arrival;
        arrivedBy.set(link.to, link);
        queue.push(link.to, arrival);
      }
    }
    const route: Route = [];
    for (let link = arrivedBy.get(destination); link; link = arrivedBy.get(link.from)) route.unshift(link);
    return route.length > 0 ? route : undefined;
  }

  private earliest(link: Link, from: number, bytes: number): number {
    const seconds = secondsOn(link, bytes);
    const [group, relay] = [link.group && this.groups[link.group.index], this.relays[link.to.index]];
    for (let start = from; ; ) {
      const free = this.links[link.index]?.earliest(start, seconds, 1) ?? start;
      start = group?.earliest(free, seconds, link.mbps) ?? free;
      start = relay?.earliest(start, seconds, bytes) ?? start;
      if (start === free) return start;
    }
  }

  private endOf(link: Link, start: number, bytes: number): number {
    const end = this.links[link.index]?.trim(start, start + secondsOn(link, bytes), 1) ?? start;
    return (link.group && this.groups[link.group.index]?.trim(start, end, link.mbps)) ?? end;
  }

  private takeLink(link: Link, start: number, end: number): void {
    this.links[link.index]?.take(start, end, 1);
    if (link.group) this.groups[link.group.index]?.take(start, end, link.mbps);
  }
}
