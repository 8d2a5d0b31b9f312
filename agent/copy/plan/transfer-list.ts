import { nameOf, unpackedBytes } from '../../../logs/input/bytes.js';
import { isBlankOrComment, refuseLongLines, splitLines } from '../../../logs/input/lines.js';
import { peek } from '../../../logs/input/peek.js';
import { decodeText } from '../../../logs/input/text.js';
import { InputError } from '../../../logs/input-error.js';
import { toLocation } from '../../location.js';
import type { Pair } from './plan.js';

// The last two groups are what `globus-url-copy -do` adds: a byte range and the file's facts.
const LINE = /^(?:"([^"]+)"|([^"\s]\S*))\s+(?:"([^"]+)"|([^"\s]\S*))(?:\s+(\d+,-?\d+))?(?:\s+(?:\w+=[^;\s]*;)+)?$/;
const JSON_START = /^\s*(?:\{\s*["'}/]|\[\s*[{\]])/;
const CHARACTERS_TO_TELL_BY = 4096;
const WHOLE_FILE = '0,-1';

/** Reads an FTS3 bulk submission, or a list in the format of `globus-url-copy -f`: a source and a destination on each line. */
export async function* readTransferList(path: string, warn?: (message: string) => void): AsyncGenerator<Pair> {
  const file = nameOf(path);
  // Half a list would pass for a finished copy.
  const bytes = unpackedBytes(path, undefined, () => {
    throw new InputError(`${file} is gzip that stops early, so the list is not whole`);
  });
  const { seen, all } = await peek(
    decodeText(bytes, file),
    (pieces) => pieces.join('').length >= CHARACTERS_TO_TELL_BY,
  );
  if (JSON_START.test(seen.join(''))) yield* (await import('./bulk-file.js')).readBulkFile(all, file, warn);
  else yield* readLines(all, file);
}

async function* readLines(pieces: AsyncIterable<string>, file: string): AsyncGenerator<Pair> {
  let isEmpty = true;
  for await (const lines of refuseLongLines(splitLines(pieces), file)) {
    for (const { number, text } of lines) {
      if (isBlankOrComment(text)) continue;
      isEmpty = false;
      try {
        yield parseLine(text.trim());
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${file}, line ${number}: ${error.message}`) : error;
      }
    }
  }
  // More likely the script that wrote it failed than that there is nothing to copy.
  if (isEmpty) throw new InputError(`${file} names no files. Expected a source and a destination on each line`);
}

function parseLine(line: string): Pair {
  if (line.includes('\uFFFD')) throw new InputError('Expected UTF-8 text; save the list as UTF-8');
  const [, quotedSource, source = quotedSource, quotedTarget, target = quotedTarget, range] = LINE.exec(line) ?? [];
  if (!source || !target) {
    throw new InputError('Expected a source and a destination, in double quotes if they hold spaces');
  }
  if (range && range !== WHOLE_FILE) {
    throw new InputError(`Expected a whole file, but got the byte range ${range}; a copy resumes by itself`);
  }
  return [toLocation(source), toLocation(target)];
}
