import { InputError } from '../../../logs/input-error.js';
import { originOf, schemeOf } from '../../location.js';
import type { Driver, DriverOptions } from '../driver.js';
import { localStorage } from '../local/storage.js';
import { findProgram } from '../program.js';
import { ControlSession } from './control/session.js';
import { forCrowds } from './crowds.js';
import { Growth } from './growth.js';
import { createMover } from './mover.js';
import { serverStorage } from './storage.js';
import { checkToolFlags, credentialsFor } from './tool-flags.js';

/**
 * globus-url-copy moves the data. It cannot rename or remove a file, and takes a whole start-up to look at one,
 * so those go over a control connection of our own to each server.
 */
export async function createGridFtpDriver(options: DriverOptions): Promise<Driver> {
  checkToolFlags(options.toolFlags);
  const tool = await findProgram('globus-url-copy');
  if (!tool) {
    throw new InputError(
      'globus-url-copy is not on the PATH. Install it with "apt-get install globus-gass-copy-progs" ' +
        'or "dnf install globus-gass-copy-progs" (from EPEL).',
    );
  }
  const sessions = new Map<string, ControlSession>();

  const storageOf = (end: 'source' | 'destination') => {
    const origin = originOf(options[end]);
    if (schemeOf(origin) === 'file') return localStorage;
    const credentials = credentialsFor(end, options.toolFlags);
    // Servers ration connections, so both ends share one where they can.
    const key = JSON.stringify([origin, credentials]);
    const session = sessions.get(key) ?? new ControlSession(new URL(origin), credentials, options.stallSeconds);
    sessions.set(key, session);
    return serverStorage(session);
  };
  const source = storageOf('source');
  const destination = storageOf('destination');
  for (const session of sessions.values()) session.warmUp();
  const growth = new Growth(destination);

  return {
    capabilities: {
      knobs: sessions.size === 0 ? ['cc'] : ['cc', 'p', 'pp'],
      continuous: false,
      restartRoundTrips: 14,
      cheapChecks: true,
    },
    source: source === localStorage ? source : forCrowds(source),
    destination: destination === localStorage ? destination : forCrowds(destination),
    createMover: () => createMover(tool, options.toolFlags, growth),
    // The farther server is the best guide that a third party has to the distance between the two.
    rttMs: () => Math.max(0, ...[...sessions.values()].map((session) => session.rttMs ?? 0)) || null,
    close: async () => {
      for (const session of sessions.values()) session.close();
    },
  };
}
