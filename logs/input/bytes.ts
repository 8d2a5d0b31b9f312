import { createReadStream } from 'node:fs';
import { InputError } from '../input-error.js';
import { causeOf, isSystemError } from '../system-error.js';
import { gunzip } from './gunzip.js';
import { peek } from './peek.js';

export const STANDARD_INPUT = '-';

/** A file's bytes, piece by piece, unpacked if they are gzip. `onBytes` hears of them as they are on disk. */
export async function* unpackedBytes(
  path: string,
  onBytes?: (count: number) => void,
  onWarning?: (message: string) => void,
): AsyncGenerator<Buffer> {
  const { seen, all } = await peek(rawBytes(path, onBytes), (pieces) => Buffer.concat(pieces).length >= 2);
  yield* Buffer.concat(seen).toString('hex', 0, 2) === '1f8b' ? gunzip(all, nameOf(path), onWarning) : all;
}

/** What messages call a file. */
export const nameOf = (path: string): string => (path === STANDARD_INPUT ? 'standard input' : path);

/** The message leaves the URL out, since it may hold a password. */
export function refuseUrl(path: string): void {
  if (/^[a-z][a-z0-9+.-]*:\/\//i.test(path)) throw new InputError('Expected the path of a file, but got a URL');
}

async function* rawBytes(path: string, onBytes?: (count: number) => void): AsyncGenerator<Buffer> {
  refuseUrl(path);
  try {
    for await (const bytes of path === STANDARD_INPUT ? process.stdin : createReadStream(path)) {
      onBytes?.(bytes.length);
      yield bytes;
    }
  } catch (error) {
    throw isSystemError(error) ? new InputError(`Cannot read ${nameOf(path)}: ${causeOf(error)}`) : error;
  }
}
