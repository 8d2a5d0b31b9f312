import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../input-error.js';
import { acquireLock } from '../lock.js';
import { type Database, openDatabase } from './database.js';
import { explainHomeError } from './errors.js';
import { layoutOf } from './layout.js';

const PATIENCE_SECONDS = 3600;

/** Runs `write` as the store's only writer, after waiting up to an hour for another. */
export async function asOnlyWriter<Result>(
  home: string,
  write: (database: Database) => Promise<Result>,
): Promise<Result> {
  const outcome = await withWriteLock(home, PATIENCE_SECONDS, async (database) => ({ result: await write(database) }));
  if ('result' in outcome) return outcome.result;
  throw new InputError(`Process ${outcome.heldBy} has been writing to ${home} for an hour. Stop it, or try later.`);
}

/** Runs `write` as the store's only writer, or gives the pid of the one that did not finish in time. */
export async function withWriteLock<Result>(
  home: string,
  waitSeconds: number,
  write: (database: Database) => Promise<Result>,
): Promise<Result | { heldBy: number }> {
  const { writeLock, drafts } = layoutOf(home);
  const lock = await acquireLock(writeLock, { waitSeconds }).catch(explainHomeError);
  if ('heldBy' in lock) return lock;
  const clearDrafts = (): Promise<void> => rm(drafts, { force: true, recursive: true });
  try {
    await clearDrafts();
    await mkdir(drafts);
    const database = await openDatabase(join(drafts, 'spill'));
    return await write(database).finally(database.close);
  } catch (error) {
    return explainHomeError(error);
  } finally {
    await clearDrafts().finally(lock.release);
  }
}
