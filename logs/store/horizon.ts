// The horizon is the time before which retention has deleted records. It keeps `ingest` from bringing them back.
import { readFile, rm } from 'node:fs/promises';
import { z } from 'zod';
import { writeFileAtomically } from '../atomic-file.js';
import { ignoring } from '../system-error.js';
import { damaged, explainHomeError } from './errors.js';
import { layoutOf } from './layout.js';
import { parseJson } from './parse-json.js';
import { refuseNewerVersion } from './version.js';

export const NO_HORIZON = Number.NEGATIVE_INFINITY;

const VERSION = 1;
const FILE = z.object({ version: z.literal(VERSION), before: z.iso.datetime() });

export async function loadHorizon(home: string): Promise<number> {
  const path = layoutOf(home).horizon;
  const text = await readFile(path, 'utf8').catch(ignoring('ENOENT')).catch(explainHomeError);
  if (text === undefined) return NO_HORIZON;
  const parsed = parseJson(text);
  refuseNewerVersion(path, (parsed as { version?: unknown } | null)?.version, VERSION);
  const { data } = FILE.safeParse(parsed);
  if (!data) throw damaged(path, 'it gives no time', 'Delete it; the nightly job writes it again');
  return Date.parse(data.before);
}

/** The caller holds the write lock. */
export async function saveHorizon(home: string, before: number): Promise<void> {
  const { horizon, bookmarks } = layoutOf(home);
  // Bookmarks would pass over the lines that are now wanted again.
  if (before < (await loadHorizon(home))) await rm(bookmarks, { force: true });
  if (before === NO_HORIZON) return rm(horizon, { force: true });
  await writeFileAtomically(horizon, `${JSON.stringify({ version: VERSION, before: new Date(before) })}\n`);
}
