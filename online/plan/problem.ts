import type { Ends } from '../network/network.js';

/** A network and a request, checked and linked up for the search. */
export interface Problem {
  sites: Site[];
  /** Only those that a route can use: none leaves the destination or carries nothing. */
  links: Link[];
  groups: Group[];
  destination: Site;
  /** The files that take time to move, the largest first. */
  files: File[];
}

export interface Site {
  index: number;
  name: string;
  /** The bytes that it can hold for files passing through. Infinity where that can never bind. */
  room: number;
  inbound: Link[];
  outbound: Link[];
}

export interface Link {
  index: number;
  from: Site;
  to: Site;
  /** Its own rate, or its group's if that is less. Every hop runs at this rate. */
  mbps: number;
  /** Only if the group's links together can exceed it. */
  group?: Group;
  /** It is taken from 0 until then. */
  freeAt: number;
}

export interface Group {
  index: number;
  mbps: number;
  links: Link[];
}

export interface File {
  name: string;
  bytes: number;
  /** Files with the same sources share one array. */
  sources: Site[];
}

export type Route = Link[];

export interface Routed {
  file: File;
  route: Route;
}

export interface Booking extends Routed {
  /** For each link of the route. */
  times: { start: number; end: number }[];
}

export interface Schedule {
  bookings: Booking[];
  makespan: number;
}

export type BusySeconds = (link: Ends) => number;

/** Sums of rates are not exact, so a group counts as this much larger. */
export const GROUP_SLACK = 1 + 1e-12;

export const secondsOn = (link: Link, bytes: number): number => (bytes * 8) / (link.mbps * 1e6);

export const secondsAlong = (route: Route, bytes: number): number =>
  route.reduce((sum, link) => sum + secondsOn(link, bytes), 0);

export const arrivalOf = ({ times }: Booking): number => times.at(-1)?.end ?? 0;

export const scheduleOf = (bookings: Booking[]): Schedule => ({
  bookings,
  makespan: bookings.reduce((last, booking) => Math.max(last, arrivalOf(booking)), 0),
});

export const areAlike = (a: File, b: File): boolean => a.bytes === b.bytes && a.sources === b.sources;

/** Whether a file could take a route that was found for another. */
export const canTake = ({ bytes, sources }: File, route: Route): boolean =>
  route.every(({ from, to }, hop) => sources.includes(from) === (hop === 0) && bytes <= to.room);

export const routeKey = (route: Route): string => route.map(({ index }) => index).join();

export function holdersOf(files: File[]): Set<Site> {
  const holders = new Set<Site>();
  for (const { sources } of files) for (const site of sources) holders.add(site);
  return holders;
}
