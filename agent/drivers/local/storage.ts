import { createHash } from 'node:crypto';
import { close, closeSync, createReadStream, fdatasync, open, openSync, renameSync, statSync } from 'node:fs';
import { chmod, mkdir, readdir, rename, rmdir, stat, unlink } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ignoring } from '../../../logs/system-error.js';
import { childOf, nameOf } from '../../location.js';
import { mapLimited } from '../../map-limited.js';
import type { ByteRange, Destination, Entry, Source, Stat } from '../driver.js';
import { asTransferError, TransferError } from '../transfer-error.js';
import { inPlaceWhileQuick } from './in-place.js';

const MAX_NAME_BYTES = 255;

const statFile = inPlaceWhileQuick(
  (path: string) => statSync(path, { bigint: true, throwIfNoEntry: false }),
  (path) => stat(path, { bigint: true }),
);
const renameFile = inPlaceWhileQuick(renameSync, rename);
const openFile = inPlaceWhileQuick(
  (path: string) => openSync(path, 'r'),
  (path) => promisify(open)(path, 'r'),
);
const closeFile = inPlaceWhileQuick(closeSync, promisify(close));
const syncFile = promisify(fdatasync);

/** This machine's files, as either end of a copy. */
export const localStorage: Source & Destination = {
  stat: onPath(statPath),
  list: (folder) => onPath((path) => listFolder(folder, path))(folder),
  checksum: (url, range) => onPath((path) => md5(path, range))(url),
  makeFolder: onPath(async (path) => void (await mkdir(path, { recursive: true }))),
  rename: (from, to, mode) => onPath((path) => replace(path, fileURLToPath(to), mode))(from),
  remove: onPath(removePath),
  flush: onPath(flushPath),
  objectionTo: (url) =>
    Buffer.byteLength(nameOf(url)) > MAX_NAME_BYTES ? `the name is longer than ${MAX_NAME_BYTES} bytes` : null,
};

function onPath<T>(action: (path: string) => Promise<T>): (url: string) => Promise<T> {
  return async (url) => {
    try {
      return await action(fileURLToPath(url));
    } catch (error) {
      throw asTransferError(error);
    }
  };
}

async function statPath(path: string): Promise<Stat> {
  const found = await statFile(path);
  if (!found) throw new TransferError('missing', `no such file or folder: ${path}`);
  return {
    kind: found.isFile() ? 'file' : found.isDirectory() ? 'folder' : 'other',
    size: Number(found.size),
    // Unlike the modification time, the change time cannot be set back by whoever rewrote the file.
    version: found.ctimeNs.toString(36),
    ranges: true,
    mode: Number(found.mode) & 0o777,
    // Spelled as GridFTP servers spell it, so that a server on this machine is seen to hold the same file.
    identity: `${found.dev.toString(16)}-${found.ino.toString(16)}`,
  };
}

async function listFolder(folder: string, path: string): Promise<Entry[]> {
  return mapLimited(await readdir(path), 64, async (name) => {
    const url = childOf(folder, name);
    try {
      return { name, url, stat: await statPath(path + name) };
    } catch (error) {
      return { name, url, error: asTransferError(error) };
    }
  });
}

async function md5(path: string, range?: ByteRange): Promise<string> {
  const part = range && { start: range.offset, end: range.offset + range.length - 1 };
  const hash = createHash('md5');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20, ...part })) hash.update(chunk);
  return hash.digest('hex');
}

async function replace(from: string, to: string, mode?: number): Promise<void> {
  // Some file systems have no modes.
  if (mode !== undefined) await chmod(from, mode).catch(() => {});
  await renameFile(from, to);
}

async function removePath(path: string): Promise<void> {
  await (path.endsWith('/') ? rmdir(path) : unlink(path)).catch(ignoring('ENOENT'));
}

async function flushPath(path: string): Promise<void> {
  const file = await openFile(path);
  try {
    await syncFile(file);
  } finally {
    await closeFile(file);
  }
}
