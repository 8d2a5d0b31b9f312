// Readers never wait. Each shows itself by a lock of its own, so that retention leaves the files that it has listed.
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { acquireLock, type Lock } from '../lock.js';
import { isSystemError } from '../system-error.js';
import { layoutOf, namesIn } from './layout.js';

const EXTENSION = '.reader';
const UNSEEN: Lock = { release: async () => {} };

/** Call it before listing the segments. A home that cannot be written to is read all the same. */
export async function announceReader(home: string): Promise<Lock> {
  const { records, segments } = layoutOf(home);
  if (!existsSync(segments)) return UNSEEN;
  try {
    // Clears away the locks of killed readers.
    await outwaitReaders(home, 0);
    const lock = await acquireLock(join(records, randomBytes(8).toString('hex') + EXTENSION), { waitSeconds: 0 });
    return 'heldBy' in lock ? UNSEEN : lock;
  } catch (error) {
    if (isSystemError(error)) return UNSEEN;
    throw error;
  }
}

/** Whether all that are reading now finish in time. */
export async function outwaitReaders(home: string, seconds: number): Promise<boolean> {
  const { records } = layoutOf(home);
  const deadline = performance.now() + seconds * 1000;
  let haveFinished = true;
  for (const name of await namesIn(records, EXTENSION)) {
    const lock = await acquireLock(join(records, name), { waitSeconds: (deadline - performance.now()) / 1000 });
    if ('heldBy' in lock) haveFinished = false;
    else await lock.release();
  }
  return haveFinished;
}
