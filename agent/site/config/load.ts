import { dirname } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import { refuseNewerVersion } from '../../../logs/store/version.js';
import type { Site } from '../site.js';
import { readDocument } from './document.js';
import { describeMistakes } from './mistakes.js';
import { CONFIG_VERSION, siteSchema } from './schema.js';

/** Reads and checks a configuration file, given its absolute path. One error lists all of its mistakes. */
export async function loadSite(file: string): Promise<Site> {
  const { contents, lineOf } = await readDocument(file);
  const version = Number((contents as { version?: unknown } | null)?.version);
  refuseNewerVersion(file, version, CONFIG_VERSION, 'Upgrade xfertune, or choose another file with --config');
  const { data, error } = siteSchema(dirname(file)).safeParse(contents || {}, { reportInput: true });
  if (error) throw new InputError(describeMistakes(error.issues, file, lineOf));
  return { ...data, file };
}
