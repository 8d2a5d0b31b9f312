import { finished } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { InputError } from '../input-error.js';
import { EXPANSION_ALLOWANCE, MOST_EXPANSION } from './limits.js';

/** Unpacks gzip of any number of members. An archive that stops early gives what it has, and a warning. */
export async function* gunzip(
  packed: AsyncIterable<Buffer>,
  file: string,
  onWarning?: (message: string) => void,
): AsyncGenerator<Buffer> {
  // Driven by hand, because a piped stream drops the data that it still holds when it fails.
  const stream = createGunzip({ chunkSize: 65_536 });
  const ready: Buffer[] = [];
  let unpackedSize = 0;
  stream.on('data', (bytes: Buffer) => {
    ready.push(bytes);
    unpackedSize += bytes.length;
  });
  const outcome = finished(stream).catch((error: NodeJS.ErrnoException) => error);
  let wake = (): void => {};
  stream.on('close', () => wake());
  try {
    for await (const bytes of packed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        stream.write(bytes, () => resolve());
      });
      if (unpackedSize > Math.max(EXPANSION_ALLOWANCE, stream.bytesWritten * MOST_EXPANSION)) {
        throw new InputError(
          `${file} unpacks to over ${MOST_EXPANSION} times its size, which no log does. If it is sound, unpack it first`,
        );
      }
      yield* ready.splice(0);
      if (stream.destroyed) break;
    }
    stream.end();
    const error = await outcome;
    if (error && error.code !== 'Z_BUF_ERROR') throw new InputError(`${file} is damaged gzip: ${error.message}`);
    if (error) onWarning?.(`${file} is gzip that stops early; only what comes before the cut is read`);
    yield* ready;
  } finally {
    stream.destroy();
  }
}
