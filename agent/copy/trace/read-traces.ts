import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { namesIn } from '../../../logs/store/layout.js';
import { parseJson } from '../../../logs/store/parse-json.js';
import { tracesFolder } from './save-trace.js';
import { MOST, type Trace } from './trace.js';
import { traceSchema } from './trace-schema.js';

/** The traces of a home, newest first. One that is damaged, or of a newer version, is left out. */
export async function readTraces(home: string): Promise<Trace[]> {
  const folder = tracesFolder(home);
  const names = (await namesIn(folder, '.json')).slice(-MOST.traces).reverse();
  const texts = await Promise.all(names.map((name) => readFile(join(folder, name), 'utf8').catch(() => '')));
  return texts.flatMap((text) => traceSchema.safeParse(parseJson(text)).data ?? []);
}
