import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../input-error.js';
import { causeOf, ignoring, isSystemError } from '../system-error.js';
import { refuseUrl, STANDARD_INPUT } from './bytes.js';

export interface LogInput {
  /** `-` is standard input. */
  path: string;
  /** The size on disk; null for a pipe. */
  bytes: number | null;
  /** Found in a folder rather than named, and so passed over if it is no log. */
  inFolder: boolean;
}

/** The files that some arguments stand for, in their order. A folder gives all below it that is not hidden, by name. */
export async function findLogs(paths: readonly string[]): Promise<LogInput[]> {
  if (paths.indexOf(STANDARD_INPUT) !== paths.lastIndexOf(STANDARD_INPUT))
    throw new InputError('Standard input (-) can be read only once');
  const found: LogInput[][] = [];
  for (const path of paths) {
    try {
      found.push(await logsAt(path));
    } catch (error) {
      throw isSystemError(error) ? new InputError(`Cannot read ${error.path ?? path}: ${causeOf(error)}`) : error;
    }
  }
  return found.flat();
}

async function logsAt(path: string): Promise<LogInput[]> {
  refuseUrl(path);
  const facts = path === STANDARD_INPUT ? null : await stat(path);
  if (!facts?.isDirectory()) return [{ path, bytes: facts?.isFile() ? facts.size : null, inFolder: false }];
  const logs: LogInput[] = [];
  for await (const log of walk(path, new Set())) logs.push(log);
  if (logs.length === 0) throw new InputError(`${path} is a folder with no files in it`);
  return logs;
}

async function* walk(folder: string, visited: Set<string>): AsyncGenerator<LogInput> {
  // Links are followed, and may lead in a circle.
  const identity = await realpath(folder);
  if (visited.has(identity)) return;
  visited.add(identity);
  for (const name of (await readdir(folder)).sort()) {
    if (name.startsWith('.')) continue;
    const path = join(folder, name);
    const facts = await stat(path).catch(ignoring('ENOENT', 'ELOOP'));
    if (facts?.isDirectory()) yield* walk(path, visited);
    else if (facts?.isFile()) yield { path, bytes: facts.size, inFolder: true };
  }
}
