import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { resolveHome } from '../../../logs/home.js';
import { namesIn } from '../../../logs/store/layout.js';
import { MOST, type Trace } from './trace.js';

export const tracesFolder = (home?: string): string => join(resolveHome(home), 'traces');

/** Writes or replaces a trace, and removes the oldest. */
export async function saveTrace(trace: Trace, home?: string): Promise<void> {
  const folder = tracesFolder(home);
  const path = join(folder, `${trace.id}.json`);
  await mkdir(folder, { recursive: true });
  // Not flushed, which could hold a finished copy up behind its own data. A torn trace is only skipped.
  await writeFile(`${path}.tmp`, `${JSON.stringify(trace)}\n`);
  await rename(`${path}.tmp`, path);
  const surplus = (await namesIn(folder, '')).slice(0, -MOST.traces);
  await Promise.all(surplus.map((old) => rm(join(folder, old), { force: true })));
}
