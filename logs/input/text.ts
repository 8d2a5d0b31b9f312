import { createReadStream } from 'node:fs';
import { InputError } from '../input-error.js';
import { causeOf, isSystemError } from '../system-error.js';

/** A file's text, piece by piece. It may be UTF-8 or UTF-16; a byte that fits neither becomes U+FFFD. */
export async function* readText(path: string): AsyncGenerator<string> {
  if (/^[a-z][a-z0-9+.-]*:\/\//i.test(path)) throw new InputError('Expected the path of a file, but got a URL');
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    for await (const bytes of createReadStream(path) as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(encodingOf(bytes, path));
      yield decoder.decode(bytes, { stream: true });
    }
  } catch (error) {
    throw isSystemError(error) ? new InputError(`Cannot read ${path}: ${causeOf(error)}`) : error;
  }
  yield decoder?.decode() ?? '';
}

const NOT_TEXT = {
  '1f8b': 'is compressed with gzip; unpack it first',
  '504b0304': 'is a zip archive or a workbook; unpack it, or save it as CSV',
  fffe0000: 'is in UTF-32; save it as UTF-8',
  '0000feff': 'is in UTF-32; save it as UTF-8',
};

function encodingOf(start: Buffer, path: string): string {
  const signature = start.toString('hex', 0, 4);
  const [, problem] = Object.entries(NOT_TEXT).find(([mark]) => signature.startsWith(mark)) ?? [];
  if (problem) throw new InputError(`${path} ${problem}`);
  // With no byte-order mark, UTF-16 shows by the zero half of each ASCII character.
  if (signature.startsWith('fffe') || (start[0] && start[1] === 0)) return 'utf-16le';
  if (signature.startsWith('feff') || (start[0] === 0 && start[1])) return 'utf-16be';
  return 'utf-8';
}
