import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { decodeText } from '../../../../logs/input/text.js';
import { InputError } from '../../../../logs/input-error.js';
import { causeOf, hasCode, isSystemError } from '../../../../logs/system-error.js';

const MOST_CHARACTERS = 2 ** 20;

/** The text of a token or a proxy, or null if there is no such file. */
export async function readSecretFile(path: string): Promise<string | null> {
  let text = '';
  try {
    for await (const piece of decodeText(createReadStream(path), path)) {
      text += piece;
      if (text.length > MOST_CHARACTERS) throw new InputError(`${path} is too large to be a credential`);
    }
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return null;
    throw isSystemError(error) ? new InputError(`Cannot read ${path}: ${causeOf(error)}`) : error;
  }
  return text.trim();
}

/** Anyone can put a file in /tmp under the name where our credential is looked for. */
export async function isOurs(path: string): Promise<boolean> {
  const facts = await stat(path).catch(() => null);
  return facts !== null && facts.uid === process.getuid?.();
}
