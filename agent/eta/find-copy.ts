import { join } from 'node:path';
import { namesIn } from '../../logs/store/layout.js';
import type { Path } from '../../logs/store/read.js';
import { type CopyStatus, readStatus } from '../copy/progress/read-status.js';
import { STATUS_EXTENSION, statusFolder, statusPath } from '../copy/progress/status.js';
import { endpointOf, toLocation } from '../location.js';
import { mapLimited } from '../map-limited.js';

const FILES_READ_AT_ONCE = 16;
const BARE_NAME = /^[^/:.][^/:]*$/;
const BARE_ORIGIN = /^[a-z][\w+.-]*:\/\/[^/]+\/?$/i;

/**
 * The copy with this very source and destination. Two endpoints also stand for any copy between them, such as one of a
 * list: a running one before a stopped one, and then the newest.
 */
export async function findCopy(home: string, ends: Path): Promise<CopyStatus | null> {
  const exact = await readStatus(statusPath(home, [toLocation(ends.source), toLocation(ends.destination)]));
  if (exact || !namesEndpoints(ends)) return exact;
  const [source, destination] = [nameOf(ends.source), nameOf(ends.destination)];
  const folder = statusFolder(home);
  const names = await namesIn(folder, STATUS_EXTENSION);
  const all = await mapLimited(names, FILES_READ_AT_ONCE, (name) => readStatus(join(folder, name)).catch(() => null));
  const between = all.flatMap((status) =>
    status?.routes.some((route) => route.source === source && route.destination === destination) ? [status] : [],
  );
  return between.sort((a, b) => Number(b.isRunning) - Number(a.isRunning) || b.at - a.at)[0] ?? null;
}

export const namesEndpoints = ({ source, destination }: Path): boolean =>
  [source, destination].every((end) => BARE_NAME.test(end) || BARE_ORIGIN.test(end));

const nameOf = (end: string): string => (BARE_NAME.test(end) ? end.toLowerCase() : endpointOf(toLocation(end)));
