import { execa } from 'execa';
import { classify } from '../../../agent/drivers/gridftp/failures.js';
import { toLocation } from '../../../agent/location.js';
import type { Failure } from './checks.js';
import type { FtsFile } from './model.js';

export interface Session {
  streams: number;
  env: Record<string, string>;
  signal: AbortSignal;
  /** The copy of the next file has begun, which means that the one before it is over. */
  onNextFile(): void;
}

const LONGEST_LISTED_URL = 500;
const ERRNOS: [RegExp, number][] = [
  [/No such file/i, 2],
  [/Permission denied|Login incorrect|credential/i, 13],
  [/Not a directory/i, 20],
  [/too long/i, 36],
  [/No space left/i, 28],
];

/** Copies files one after another, over one GridFTP session, up to the first that fails. */
export async function urlCopy(
  files: FtsFile[],
  { streams, env, signal, onNextFile }: Session,
): Promise<Failure | null> {
  const pairs = files.map(urlsOf);
  const input = pairs.length > 1 ? pairs.map(([from, to]) => `"${from}" "${to}"\n`).join('') : '';
  const flags = ['-v', '-cd', '-fast', '-p', String(streams), ...(input ? ['-f', '-'] : pairs.flat())];
  const options = { input, env, cancelSignal: signal, killSignal: 'SIGKILL', reject: false } as const;
  const copying = execa('stdbuf', ['-oL', 'globus-url-copy', ...flags], options);
  // With -v, each file's name is printed on an indented line as its turn comes.
  for await (const line of copying) if (line.startsWith('  ')) onNextFile();
  const { failed, stderr } = await copying;
  if (!failed) return null;
  const errno = ERRNOS.find(([pattern]) => pattern.test(stderr))?.[1];
  return { reason: `TRANSFER [${errno ?? 70}] ${classify(stderr).message}`, recoverable: errno === undefined };
}

/** The first files, as far as they can share a session. A URL too long for the tool's list goes alone, as an argument. */
export function nextSession(files: FtsFile[]): FtsFile[] {
  const long = files.findIndex((file) => urlsOf(file).some(({ length }) => length > LONGEST_LISTED_URL));
  return long < 0 ? files : files.slice(0, Math.max(1, long));
}

const urlsOf = (file: FtsFile): string[] => [file.source_surl, file.dest_surl].map((url) => toLocation(url));
