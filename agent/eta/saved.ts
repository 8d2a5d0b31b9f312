// What `nightly` and `backtest --save` leave for `eta` and the report. The next of either makes it again.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../../logs/atomic-file.js';
import { checksumOfData } from '../../logs/store/checksum.js';
import { damaged, explainHomeError } from '../../logs/store/errors.js';
import { parseJson } from '../../logs/store/parse-json.js';
import { refuseNewerVersion } from '../../logs/store/version.js';
import { ignoring } from '../../logs/system-error.js';

const VERSION = 1;

export type SavedPart = 'picks' | 'networks' | 'backtest';

export const savedPath = (home: string, part: SavedPart): string => join(home, 'eta', `${part}.json`);

export async function save(home: string, part: SavedPart, content: unknown): Promise<void> {
  const text = JSON.stringify({ version: VERSION, checksum: checksumOfData(content), content });
  await writeFileAtomically(savedPath(home, part), `${text}\n`).catch(explainHomeError);
}

/** Null if nothing was saved. */
export async function loadSaved<Content>(home: string, part: SavedPart): Promise<Content | null> {
  const path = savedPath(home, part);
  const text = await readFile(path, 'utf8').catch(ignoring('ENOENT')).catch(explainHomeError);
  if (text === undefined) return null;
  const { version, checksum, content = null } = Object(parseJson(text));
  refuseNewerVersion(path, version, VERSION);
  if (version === VERSION && checksum === checksumOfData(content)) return content;
  throw damaged(path, 'it does not match its checksum', 'Delete it, or run `xfertune backtest --save`');
}
