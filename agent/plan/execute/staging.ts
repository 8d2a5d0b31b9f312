import { hash } from 'node:crypto';
import type { Ends } from '../../../online/network/network.js';

export const digestOf = (...parts: (string | number)[]): string => hash('sha256', parts.join('\n')).slice(0, 20);

/** Two sites may share a folder, so each has a staging folder of its own. */
export const stagingFolder = (token: string, relay: string): string =>
  `.xfertune-relay-${token}-${digestOf(relay).slice(0, 6)}/`;

/** Flat and plain whatever the file's own name, and different for each link, so that no two hops share one. */
export const stagedPath = (token: string, { from, to }: Ends, key: string): string =>
  stagingFolder(token, to) + digestOf(key, from);
