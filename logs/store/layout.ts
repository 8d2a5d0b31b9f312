import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { ignoring } from '../system-error.js';
import { explainHomeError } from './errors.js';

/** Where the store keeps its parts. docs/storage.md describes them. */
export const layoutOf = (home: string) => ({
  records: resolve(home, 'records'),
  segments: resolve(home, 'records', 'segments'),
  lines: resolve(home, 'records', 'lines'),
  bookmarks: resolve(home, 'records', 'bookmarks.json'),
  horizon: resolve(home, 'records', 'horizon.json'),
  batchLogs: resolve(home, 'records', 'batches'),
  writeLock: resolve(home, 'records', 'write.lock'),
  /** Unfinished files, which belong to whoever holds the write lock. */
  drafts: resolve(home, 'records', 'drafts'),
});

export const lockOfBatchLog = (path: string): string => `${path}.lock`;

/** The sorted names of a folder's files with some extension. An absent folder has none. */
export async function namesIn(folder: string, extension: string): Promise<string[]> {
  const names = await readdir(folder).catch(ignoring('ENOENT')).catch(explainHomeError);
  // Hidden files are other programs', such as the `._` companions that macOS adds to a copied folder.
  return (names ?? []).filter((name) => name.endsWith(extension) && !name.startsWith('.')).sort();
}
