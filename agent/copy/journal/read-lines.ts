import { open } from 'node:fs/promises';
import { InputError } from '../../../logs/input-error.js';
import { ignoring } from '../../../logs/system-error.js';

/**
 * Hands each line of a JSON Lines file to `take`, but for a last one that a crash cut short, and gives the length of
 * those lines. A line that cannot be parsed or taken is `damage`. An absent file has no lines.
 */
export async function readSoundLines<Value>(
  path: string,
  take: (value: Value) => void,
  damage: (lineNumber: number) => InputError,
): Promise<number> {
  const file = await open(path).catch(ignoring('ENOENT'));
  if (!file) return 0;
  let [lineNumber, soundBytes] = [0, 0];
  try {
    const { size } = await file.stat();
    for await (const text of file.readLines()) {
      lineNumber++;
      const end = soundBytes + Buffer.byteLength(text) + 1;
      if (end > size) break;
      take(JSON.parse(text));
      soundBytes = end;
    }
    return soundBytes;
  } catch (error) {
    throw error instanceof InputError ? error : damage(lineNumber);
  } finally {
    await file.close();
  }
}
