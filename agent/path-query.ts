import { hostname } from 'node:os';
import type { Knowledge } from '../offline/knowledge.js';
import { knowsEndpoint, type TransferQuery } from '../online/query.js';
import { endpointOf, schemeOf } from './location.js';
import type { PathOptions } from './path-options.js';

/** The name that the logs use for the machine behind a location. This machine may go by several. */
export function knownEndpoint(knowledge: Knowledge, location: string): string {
  const [usual, ...others] = endpointNames(location);
  if (others.length === 0) return usual;
  return [usual, ...others].find((name) => knowsEndpoint(knowledge, name)) ?? usual;
}

/** The usual one first. */
export function endpointNames(location: string): [string, ...string[]] {
  const usual = endpointOf(location);
  return schemeOf(location) === 'file' ? [usual, hostname().replace(/\..*/, ''), 'localhost'] : [usual];
}

/** The part of a query that comes straight from the user's options. */
export function factsAndLimits(options: PathOptions): Partial<TransferQuery> {
  const { rttMs, bandwidthMbps, bufferBytes, maxCc, maxP, maxStreams } = options;
  return { rttMs, bandwidthMbps, bufferBytes, maxCc, maxP, maxStreams };
}
