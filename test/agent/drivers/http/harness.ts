import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { createHttpDriver } from '../../../../agent/drivers/http/driver.js';
import { childOf } from '../../../../agent/location.js';
import { startHttpServer } from '../../../support/http-server.js';
import { scratchFolder } from '../../../support/scratch.js';

export const MiB = 2 ** 20;

/** A folder of files, each given as its content or as a number of random bytes. */
export function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'number' ? randomBytes(content) : content);
  }
  return folder;
}

export const manyFiles = (count, size) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, size]));

/** A test server on some files, and a driver that reads from it. */
export async function serving(files, serverOptions, driverOptions) {
  const folder = folderOf(files);
  const server = await startHttpServer(folder, serverOptions);
  return { server, ...(await connect(server.url, folder, driverOptions)) };
}

/** A driver from `url`, which serves `folder`, to a new folder. */
export async function connect(url, folder, options) {
  const out = scratchFolder();
  const destination = `${pathToFileURL(out).href}/`;
  const defaults = { toolFlags: [], stallSeconds: 20, maxConnections: 128, maxFiles: Infinity };
  const driver = await createHttpDriver({ source: url, destination, ...defaults, ...options });
  onTestFinished(() => driver.close());
  const mover = driver.createMover();
  const piece = (name, known) => ({
    source: childOf(url, name),
    target: childOf(destination, name),
    size: null,
    version: null,
    range: null,
    ...known,
  });
  return {
    driver,
    folder,
    out,
    piece,
    /** A piece with the size and version that the source reports now. */
    async planned(name, range = null) {
      const { size, version } = await driver.source.stat(childOf(url, name));
      return piece(name, { size, version, range });
    },
    move: (pieces, setting, hooks) => move(mover, pieces, setting, hooks),
    copied: (name) => readFileSync(join(out, name)),
    expectCopied(...names) {
      for (const name of names)
        expect(readFileSync(join(out, name)).equals(readFileSync(join(folder, name))), name).toBe(true);
    },
  };
}

/** Moves a batch, and tells what its watcher heard. */
export async function move(mover, pieces, setting, { signal = new AbortController().signal, ...hooks } = {}) {
  const heard = { bytes: 0, drainings: 0, seen: [], errors: [], kinds: [] };
  await mover.move(
    { pieces, setting: { cc: 1, p: 1, pp: 0, ...setting }, signal },
    {
      progress(bytes) {
        heard.bytes += bytes;
        hooks.progress?.(heard.bytes);
      },
      draining() {
        heard.drainings++;
        hooks.draining?.();
      },
      moved(piece, seen) {
        heard.seen.push(seen);
        hooks.moved?.(piece);
      },
      failed(_, error) {
        heard.errors.push(error);
        heard.kinds.push(error.kind);
      },
    },
  );
  return heard;
}
