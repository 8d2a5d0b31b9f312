import { z } from 'zod';
import { InputError } from '../../../logs/input-error.js';
import { isFolder, isUrl, schemeOf, toLocation } from '../../location.js';
import type { Pair } from './plan.js';

/** About 700,000 files. A plain list has no such limit, as it is not held whole. */
const MOST_CHARACTERS = 200_000_000;
/** Set for each job by the copy itself. */
const OVERRULED = ['nostreams', 'reuse', 'id_generator', 'sid'];
const REFUSED = {
  multihop: 'the hops would be split among jobs',
  strict_copy: 'FTS would then not check that a file is whole',
};

const fileUrl = z
  .string('a URL')
  .trim()
  .refine((url) => isUrl(url) && schemeOf(url).toLowerCase() !== 'file' && !isFolder(url), 'the URL of a remote file');
const urls = z.array(fileUrl, 'a list of URLs').min(1, 'at least one URL');
const BYTES = 'a whole number of bytes';
const digits = z.string().trim().regex(/^\d+$/, BYTES).transform(Number);
const entry = z.looseObject(
  {
    sources: urls,
    destinations: urls,
    filesize: z.union([z.int(BYTES).min(0, BYTES), digits], BYTES).nullish(),
    checksum: z
      .string('text such as ADLER32:0a1b2c3d')
      .trim()
      .regex(/^([\w-]+(:\S*)?)?$/, 'text such as ADLER32:0a1b2c3d')
      .nullish(),
  },
  'an object with "sources" and "destinations"',
);
const submission = z.object({
  files: z.array(entry, 'a list of files').min(1, 'at least one file'),
  params: z.record(z.string(), z.unknown(), 'an object').nullish(),
});

/** Reads the JSON that FTS3's own clients submit in bulk: `files`, and perhaps the `params` of their job. */
export async function* readBulkFile(
  pieces: AsyncIterable<string>,
  file: string,
  warn?: (message: string) => void,
): AsyncGenerator<Pair> {
  const json = Object(parse(await wholeText(pieces, file), file));
  const { data, error } = submission.safeParse({ files: json.files ?? json.Files, params: json.params ?? json.Params });
  if (!data) {
    const { path = [], message } = error.issues[0] ?? {};
    throw new InputError(`${file}, ${z.core.toDotPath(path)}: expected ${message}`);
  }
  const jobOptions = checkedParams(data.params ?? {}, file, warn);
  for (const [index, each] of data.files.entries()) {
    try {
      yield* pairsOf(each, jobOptions);
    } catch (cause) {
      throw cause instanceof InputError ? new InputError(`${file}, files[${index}]: ${cause.message}`) : cause;
    }
  }
}

function pairsOf(file: z.infer<typeof entry>, jobOptions: Record<string, unknown>): Pair[] {
  const { sources, destinations, filesize, checksum, ...options } = file;
  const [source = '', ...replicas] = sources.map(toLocation);
  const tokens = options.destination_tokens;
  return destinations.map((destination, index) => {
    const fileOptions = Array.isArray(tokens)
      ? { ...options, destination_tokens: tokens.slice(index, index + 1) }
      : options;
    // To FTS, a size of 0 is one that was not given.
    const declared = { size: filesize || null, checksum: checksum || null, replicas, fileOptions, jobOptions };
    return [source, toLocation(destination), declared];
  });
}

function checkedParams(
  params: Record<string, unknown>,
  file: string,
  warn?: (message: string) => void,
): Record<string, unknown> {
  for (const [name, why] of Object.entries(REFUSED)) {
    if (params[name]) throw new InputError(`${file}, params.${name}: expected false, since ${why}`);
  }
  for (const name of OVERRULED.filter((each) => params[each])) {
    warn?.(`${file}: params.${name} is ignored, as xfertune sets it for each job. --p and --pp pin the tuning.`);
  }
  return Object.fromEntries(Object.entries(params).filter(([, value]) => value !== null));
}

async function wholeText(pieces: AsyncIterable<string>, file: string): Promise<string> {
  let text = '';
  for await (const piece of pieces) {
    text += piece;
    if (text.length > MOST_CHARACTERS) {
      throw new InputError(
        `${file}: expected at most ${MOST_CHARACTERS} characters of JSON; split it, or use a plain list`,
      );
    }
  }
  if (text.includes('\uFFFD')) throw new InputError(`${file}: expected UTF-8 text; save it as UTF-8`);
  // Old Windows programs end a file with Ctrl-Z.
  return text.replace(/^\uFEFF/, '').replace(/\p{Cc}$/u, '');
}

function parse(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote the text, which can hold tokens.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const line = position ? `, line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}` : '';
    throw new InputError(
      `${file}${line}: expected one whole JSON object, with no comments and no comma before a closing bracket`,
    );
  }
}
