// A lock is a folder with one empty file in it, named after its holder. Renaming a folder onto `path` succeeds only
// while `path` is absent or empty, so one contender wins. A dead holder is evicted by deleting its own, unique name,
// so a slow contender can never evict the next holder. (Lock libraries wait out a timeout after a kill instead.)
import { randomBytes } from 'node:crypto';
import { mkdir, readdir, rename, rm, rmdir, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning, ownIdentity } from './process-identity.js';
import { hasCode, ignoring } from './system-error.js';

export interface Lock {
  release(): Promise<void>;
}

const POLL_MS = 50;
// A holder on another host cannot be looked up, so it shows that it lives by touching its file.
const HEARTBEAT_MS = 5_000;
const LONGEST_SILENCE_MS = 60_000;

/** Takes an inter-process lock, or gives the pid of the process that still has it after `waitSeconds`. */
export async function acquireLock(
  path: string,
  { waitSeconds }: { waitSeconds: number },
): Promise<Lock | { heldBy: number }> {
  const { pid, machine, birth } = await ownIdentity();
  const name = [pid, machine, birth, randomBytes(6).toString('hex')].join('-');
  const deadline = performance.now() + waitSeconds * 1000;
  for (;;) {
    const heldBy = await evictDeadHolder(path);
    if (heldBy === null) {
      if (await claim(path, name)) return hold(path, name);
    } else {
      if (performance.now() >= deadline) return { heldBy };
      await sleep(POLL_MS);
    }
  }
}

/** Gives the pid of the holder if it lives, and otherwise leaves the lock free. */
async function evictDeadHolder(path: string): Promise<number | null> {
  for (const name of (await readdir(path).catch(ignoring('ENOENT'))) ?? []) {
    if (await isAlive(path, name)) return Number.parseInt(name, 10);
    await rm(join(path, name), { force: true, recursive: true });
  }
  return null;
}

async function isAlive(path: string, name: string): Promise<boolean> {
  const [, pid, machine, birth] = /^([1-9]\d*)-(\w+)-(\w+)-\w+$/.exec(name) ?? [];
  if (!machine || !birth) return false;
  if (machine === (await ownIdentity()).machine) return isRunning({ pid: Number(pid), machine, birth });
  const touched = await stat(join(path, name)).catch(ignoring('ENOENT'));
  return touched !== undefined && Date.now() - touched.mtimeMs < LONGEST_SILENCE_MS;
}

async function claim(path: string, name: string): Promise<boolean> {
  const draft = `${path}.${name}`;
  await mkdir(draft, { recursive: true });
  try {
    await writeFile(join(draft, name), '');
    await rename(draft, path);
    return true;
  } catch (error) {
    await rm(draft, { force: true, recursive: true });
    if (hasCode(error, 'ENOTEMPTY', 'EEXIST')) return false;
    throw error;
  }
}

function hold(path: string, name: string): Lock {
  const file = join(path, name);
  const heartbeat = setInterval(() => {
    // A missed beat is made up by the next.
    utimes(file, new Date(), new Date()).catch(() => {});
  }, HEARTBEAT_MS).unref();
  return {
    async release() {
      clearInterval(heartbeat);
      await rm(file, { force: true });
      await rmdir(path).catch(ignoring('ENOENT', 'ENOTEMPTY', 'EEXIST'));
    },
  };
}
