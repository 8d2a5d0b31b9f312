import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, it, onTestFinished, vi } from 'vitest';
import { acquireLock } from '../../logs/lock.js';
import { ownIdentity } from '../../logs/process-identity.js';
import { scratchFolder } from '../support/scratch.js';
import { actorCommand, firstOutputOf, startActor } from './support/child.js';

const lockPath = () => join(scratchFolder(), 'new', 'lock');
const tryLock = (path) => acquireLock(path, { waitSeconds: 0 });

function plantHolder(path, name) {
  mkdirSync(path, { recursive: true });
  writeFileSync(join(path, name), '');
  return join(path, name);
}

it('names the holder, waits for a release, and leaves nothing behind', async () => {
  const path = lockPath();
  const first = await tryLock(path);
  expect(await acquireLock(path, { waitSeconds: 0.1 })).toEqual({ heldBy: process.pid });
  const waiting = acquireLock(path, { waitSeconds: 10 });
  await first.release();
  const second = await waiting;
  await first.release();
  expect(await tryLock(path)).toEqual({ heldBy: process.pid });
  await second.release();
  expect(readdirSync(dirname(path))).toEqual([]);
});

it('goes at once to exactly one contender after its holder is killed', async () => {
  const path = lockPath();
  const holder = startActor(['hold', path]);
  await firstOutputOf(holder);
  expect(await tryLock(path)).toEqual({ heldBy: holder.pid });
  holder.kill('SIGKILL');
  await holder;
  const outcomes = await Promise.all(Array.from({ length: 20 }, () => tryLock(path)));
  expect(outcomes.filter((outcome) => 'release' in outcome)).toHaveLength(1);
});

it.skipIf(!existsSync('/proc/self'))('is not held by a zombie', async () => {
  const path = lockPath();
  const neglectfulParent = execa('sh', ['-c', '"$@" & exec sleep 60', 'sh', ...actorCommand, 'hold', path], {
    reject: false,
  });
  onTestFinished(() => {
    neglectfulParent.kill();
  });
  const pid = Number(await firstOutputOf(neglectfulParent));
  process.kill(pid, 'SIGKILL');
  await vi.waitFor(() => expect(readFileSync(`/proc/${pid}/stat`, 'utf8')).toContain(') Z '));
  expect(await tryLock(path)).toHaveProperty('release');
});

it('is not held by a later process with the same pid', async () => {
  const path = lockPath();
  plantHolder(path, `${process.pid}-${(await ownIdentity()).machine}-earlier-1`);
  expect(await tryLock(path)).toHaveProperty('release');
});

it('respects a holder on another host until it falls silent', async () => {
  const path = lockPath();
  const holder = plantHolder(path, '4242-elsewhere-birth-1');
  expect(await tryLock(path)).toEqual({ heldBy: 4242 });
  const longAgo = new Date(Date.now() - 120_000);
  utimesSync(holder, longAgo, longAgo);
  expect(await tryLock(path)).toHaveProperty('release');
});

it('lets competing processes in one at a time', async () => {
  const counter = join(scratchFolder(), 'counter');
  writeFileSync(counter, '0');
  await Promise.all([1, 2, 3].map(() => startActor(['count', `${counter}.lock`, counter, 100])));
  expect(readFileSync(counter, 'utf8')).toBe('300');
});
