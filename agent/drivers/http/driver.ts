import { InputError } from '../../../logs/input-error.js';
import { displayed, schemeOf } from '../../location.js';
import type { Driver, DriverOptions } from '../driver.js';
import { createLocalMover } from '../local/mover.js';
import { localStorage } from '../local/storage.js';
import { createHttpMover } from './mover/mover.js';
import { Site } from './protocol/site.js';
import { createHttpSource } from './source/source.js';
import { readToolFlags } from './tool-flags.js';
import { Pool } from './wire/pool.js';
import { proxyFor } from './wire/proxy.js';
import { trustedAuthorities } from './wire/trust.js';

const MAX_LOOKUP_CONNECTIONS = 8;

/** The built-in driver: from an HTTP(S) server or a local path, to a local path. */
export async function createHttpDriver(options: DriverOptions): Promise<Driver> {
  if (schemeOf(options.destination) !== 'file')
    throw new InputError(`The http tool writes to local paths only, but got ${displayed(options.destination)}`);
  const scheme = schemeOf(options.source);
  if (scheme !== 'http' && scheme !== 'https' && scheme !== 'file')
    throw new InputError(`The http tool reads HTTP(S) URLs and local paths, but got ${displayed(options.source)}`);
  const { headers, authorities } = await readToolFlags(options.toolFlags);
  if (scheme === 'file') return createLocalDriver(options);

  const source = new URL(options.source);
  // A malformed proxy variable is the user's to fix, so it should show before anything moves.
  proxyFor(source);
  const network = {
    stallMs: Math.ceil(options.stallSeconds * 1000),
    trust: trustedAuthorities(authorities),
    allowance: options.allowance,
  };
  const pool = new Pool(network, options.maxConnections, options.maxFiles);
  const site = new Site(source, headers);
  const lookups = { site, lane: pool.createLookupLane(MAX_LOOKUP_CONNECTIONS) };
  const reportedLarge = new Set<string>();
  return {
    capabilities: { knobs: ['cc', 'p', 'pp'], continuous: true, restartRoundTrips: 0, cheapChecks: false },
    source: createHttpSource(lookups),
    destination: localStorage,
    createMover: () =>
      createHttpMover({ route: { site, lane: pool.createMoverLane() }, lookups, reportedLarge }, pool.closed),
    rttMs: () => pool.rttMs(),
    close: async () => pool.close(),
  };
}

function createLocalDriver({ allowance }: DriverOptions): Driver {
  const closing = new AbortController();
  return {
    capabilities: { knobs: ['cc'], continuous: true, restartRoundTrips: 0, cheapChecks: true },
    source: localStorage,
    destination: localStorage,
    createMover: () => createLocalMover(closing.signal, allowance),
    rttMs: () => null,
    close: async () => closing.abort(),
  };
}
