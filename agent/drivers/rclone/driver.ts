import type { Setting } from '../../../logs/record.js';
import { childOf, isFolder, originOf, parentOf } from '../../location.js';
import type { Driver, DriverOptions, Source, Stat } from '../driver.js';
import { localStorage } from '../local/storage.js';
import { BandwidthLimit } from './bandwidth-limit.js';
import { Jobs } from './jobs.js';
import { createMover } from './mover.js';
import { type Opened, open } from './open.js';
import { ABSENT_NAME } from './remote.js';
import { RemoteStorage } from './storage.js';
import { VERSIONS } from './version.js';

const ROUND_TRIPS_TIMED = 3;

/**
 * One `rclone rcd` serves the whole copy. A process for each look or rename would be far too slow, and `rclone copy`
 * can neither write under staging names nor change its setting.
 */
export async function createRcloneDriver(options: DriverOptions): Promise<Driver> {
  const opened = await open(options);
  const { session } = opened;
  opened.destination?.spreadOverLanes();
  const jobs = new Jobs(session);
  const limit = options.allowance && new BandwidthLimit(session, options.allowance);
  const from = opened.source && new RemoteStorage(opened.source, session);
  const to = opened.destination && new RemoteStorage(opened.destination, session);
  const source = from ?? localStorage;
  const roundTrips = new Map<RemoteStorage, number>();
  if (from) void timeRoundTrips(from, options.source, roundTrips);
  if (to) void timeRoundTrips(to, options.destination, roundTrips);

  const driver: Driver = {
    capabilities: {
      // What a backend honours is known only once it has been reached.
      get knobs() {
        return knobsOf(opened);
      },
      continuous: true,
      restartRoundTrips: 0,
      // Within one remote the looks are needed, at any price, to refuse a copy into itself.
      cheapChecks: !from || originOf(options.source) === originOf(options.destination),
    },
    // rclone can write a part of a file nowhere, so only what we store ourselves can move in parts.
    source: from && !to ? source : inOnePiece(source),
    destination: to ?? localStorage,
    createMover: () => createMover({ ...opened, jobs, limit, driver }),
    rttMs: () => Math.max(0, ...roundTrips.values()) || null,
    close: () => session.close(),
  };
  return driver;
}

export function knobsOf({ source, destination, version }: Omit<Opened, 'session'>): (keyof Setting)[] {
  if (source?.has('NoMultiThreading')) return ['cc'];
  if (!destination) return source && !source.has('IsLocal') ? ['cc', 'p'] : ['cc'];
  const takesChunks = destination.has('OpenChunkWriter') || destination.has('OpenWriterAt');
  return version >= VERSIONS.chunkedStreams && takesChunks && !destination.has('IsLocal') ? ['cc', 'p'] : ['cc'];
}

function inOnePiece(source: Source): Source {
  const whole = (stat: Stat): Stat => ({ ...stat, ranges: false });
  return {
    stat: async (url) => whole(await source.stat(url)),
    list: async (folder) =>
      (await source.list(folder)).map((entry) => ('stat' in entry ? { ...entry, stat: whole(entry.stat) } : entry)),
    checksum: (url, range) => source.checksum(url, range),
  };
}

/** Asking for a file that is not there takes one request. The quickest answer counts, as the first also connects. */
async function timeRoundTrips(storage: RemoteStorage, url: string, least: Map<RemoteStorage, number>): Promise<void> {
  try {
    await storage.remote.reach();
    for (let count = 0; count < ROUND_TRIPS_TIMED; count++) {
      const startedAt = performance.now();
      await storage.file(childOf(isFolder(url) ? url : parentOf(url), ABSENT_NAME));
      least.set(storage, Math.min(least.get(storage) ?? Infinity, performance.now() - startedAt));
    }
  } catch {
    // The copy will meet the same trouble, and report it.
  }
}
