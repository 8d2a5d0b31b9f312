import { accessSync, constants, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

// Servers install into sbin, which is not on an ordinary user's PATH.
const FOLDERS = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];

export const sharedData = fileURLToPath(new URL('../../../shared/data', import.meta.url));

export function findProgram(name) {
  return FOLDERS.map((folder) => join(folder, name)).find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** A suite that needs real programs. Without them it skips and says so; under CI it fails. */
export function describeWith(programs, title, body) {
  const missing = programs.filter((name) => !findProgram(name)).join(', ');
  if (!missing) return describe(title, body);
  if (!process.env.CI) return skip(title, `${missing} is not installed`);
  it(title, () => {
    throw new Error(`CI must have ${missing} installed`);
  });
}

/** A suite that reads third-party data, which is not part of the project. */
export function describeWithSharedData(title, body) {
  return existsSync(sharedData) ? describe(title, body) : skip(title, '../shared/data is absent');
}

function skip(title, why) {
  process.stderr.write(`Skipping "${title}": ${why}\n`);
  it.skip(`${title} (${why})`, () => {});
}
