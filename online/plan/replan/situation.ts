import { type Ends, linkKey, type Network } from '../../network/network.js';

/** Where a plan stands while it is being carried out. */
export interface Situation {
  /** With the rates as now believed, and without the links that have been given up. */
  network: Network;
  destination: string;
  files: readonly Underway[];
  /** By link key: for how many seconds a link has moved nothing. It is for files that have no other way. */
  silent: ReadonlyMap<string, number>;
}

/** A file that is not yet at the destination. */
export interface Underway {
  readonly name: string;
  readonly bytes: number;
  /** The sites that have it whole. */
  readonly holders: string[];
  /** The keys of the links on which it has failed. */
  readonly barred: ReadonlySet<string>;
  readonly way: Way;
  /** How many bytes have crossed the first link of its way. Null until it has begun to. */
  readonly begun: number | null;
}

/** The hops that a file has still to make. Empty when it has none that lead to the destination. */
export type Way = readonly Step[];

export interface Step extends Ends {
  /** A link takes its files in this order. */
  start: number;
}

export interface Course {
  way: Way;
  /** The bytes that need not cross its first link again. */
  ahead: number;
}

export type Courses = Map<Underway, Course>;

export interface Revision {
  courses: Courses;
  seconds: number;
}

export const isSame = (way: Way, other: Way = []): boolean => way.map(linkKey).join() === other.map(linkKey).join();

export const courseOf = ({ way, begun }: Underway): Course => ({ way, ahead: begun ?? 0 });

export const secondsAt = (mbps: number, bytes: number): number => (bytes * 8) / (mbps * 1e6);
