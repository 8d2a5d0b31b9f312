import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { TransferError } from '../../transfer-error.js';
import type { Body } from '../wire/exchange.js';

export interface Place {
  target: string;
  truncate: boolean;
  offset: number;
  /** Null when only the end of the body will tell. */
  length: number | null;
}

/**
 * Writes a body into a file. The calls are synchronous on purpose: a write to the page cache costs less than the trip
 * to a worker thread, a slow disk slows the sockets without any buffering, and stopping needs no waiting.
 */
export function fileBody(place: Place, progress: (written: number) => void, done: (bytes: number) => void): Body {
  const { target, truncate, offset, length } = place;
  const { O_WRONLY, O_CREAT, O_TRUNC } = constants;
  let file: number | null = openSync(fileURLToPath(target), O_WRONLY | O_CREAT | (truncate ? O_TRUNC : 0));
  let written = 0;
  const close = (): void => {
    const open = file;
    file = null;
    if (open !== null) closeSync(open);
  };
  return {
    write(chunk) {
      if (file === null) return;
      if (length !== null && written + chunk.length > length)
        throw new TransferError('changed', `the server sent more than the ${length} bytes expected`);
      for (let from = 0; from < chunk.length; )
        from += writeSync(file, chunk, from, chunk.length - from, offset + written + from);
      written += chunk.length;
      progress(written);
    },
    end() {
      if (file === null) return;
      close();
      done(written);
    },
    abandon() {
      try {
        close();
      } catch {
        // The piece has failed already, for a reason of its own.
      }
    },
  };
}
