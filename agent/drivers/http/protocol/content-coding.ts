import type { Transform } from 'node:stream';
import { constants, createBrotliDecompress, createGunzip, createInflate, gunzipSync } from 'node:zlib';
import type { ByteRange } from '../../driver.js';
import { TransferError } from '../../transfer-error.js';
import type { Body, Head } from '../wire/exchange.js';

/** `gzip-or-label` is a .gz file said to be gzipped: either the label describes the file, or it was gzipped again. */
export type Coding = 'gzip' | 'gzip-or-label' | 'deflate' | 'br' | 'unsupported';

const CODINGS = new Map<string, { coding: Coding; stored?: RegExp }>([
  ['gzip', { coding: 'gzip', stored: /\.(gz|tgz|taz|svgz|bgz|gzip)$/i }],
  ['deflate', { coding: 'deflate' }],
  ['br', { coding: 'br', stored: /\.br$/i }],
  ['zstd', { coding: 'unsupported', stored: /\.t?zst$/i }],
  ['compress', { coding: 'unsupported', stored: /\.z$/i }],
]);

const DECODERS = { gzip: createGunzip, deflate: createInflate, br: createBrotliDecompress };
const SNIFFED_BYTES = 4096;

/** What must be undone to get the file's bytes. We ask for none, but some servers compress regardless. */
export function codingOf(head: Head, paths: readonly string[], range: ByteRange | null): Coding | null {
  const labels = head.header('content-encoding')?.toLowerCase().split(',');
  // Labels such as "identity", "UTF-8" and "aws-chunked" leave the bytes as they are.
  const [known, another] = labels?.flatMap((label) => CODINGS.get(label.trim().replace(/^x-/, '')) ?? []) ?? [];
  if (!known) return null;
  if (another) return 'unsupported';
  const { coding, stored } = known;
  const typedGzip = coding === 'gzip' && /^application\/(x-)?gzip/i.test(head.header('content-type') ?? '');
  if (!typedGzip && !paths.some((path) => stored?.test(path))) return coding;
  const rangeOfStoredBytes = range !== null && range.length === head.length;
  return coding === 'gzip' && !rangeOfStoredBytes ? 'gzip-or-label' : null;
}

/** Puts a decoder in front of a body. It works in the background, so its failures go to `fail`. */
export function decoded(coding: Coding, body: Body, fail: (error: unknown) => void): Body {
  if (coding === 'unsupported')
    throw new TransferError('permanent', 'the server compresses the file in a way that cannot be undone here');
  if (coding === 'gzip-or-label') return decodedIfGzippedTwice(body, fail);
  return through(DECODERS[coding](), body, fail);
}

function through(decoder: Transform, body: Body, fail: (error: unknown) => void): Body {
  const attempt = (step: () => unknown): void => {
    try {
      if (!decoder.destroyed) step();
    } catch (error) {
      fail(error);
    }
  };
  decoder.on('data', (chunk: Buffer) => attempt(() => body.write(chunk)));
  decoder.on('end', () => attempt(() => body.end()));
  decoder.on('error', ({ message }) => fail(new TransferError('transient', `cannot decompress the reply: ${message}`)));
  return {
    write: (chunk) =>
      decoder.write(chunk) ? undefined : new Promise<void>((resolve) => decoder.once('drain', resolve)),
    end: () => void decoder.end(),
    abandon: () => {
      decoder.destroy();
      body.abandon?.();
    },
  };
}

function decodedIfGzippedTwice(body: Body, fail: (error: unknown) => void): Body {
  let start = Buffer.alloc(0);
  let chosen: Body | null = null;
  const choose = (): Body => {
    chosen = holdsGzip(start) ? through(createGunzip(), body, fail) : body;
    void chosen.write(start);
    return chosen;
  };
  return {
    write(chunk) {
      if (chosen) return chosen.write(chunk);
      start = Buffer.concat([start, chunk]);
      if (start.length >= SNIFFED_BYTES) choose();
    },
    end: () => (chosen ?? choose()).end(),
    abandon: () => (chosen ?? body).abandon?.(),
  };
}

function holdsGzip(start: Buffer): boolean {
  try {
    const inner = gunzipSync(start.subarray(0, SNIFFED_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
    return inner[0] === 0x1f && inner[1] === 0x8b && inner[2] === 8;
  } catch {
    return false;
  }
}
