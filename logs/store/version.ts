import { InputError } from '../input-error.js';

/** The format version written into every segment and every line of a batch log. */
export const STORE_VERSION = 1;

export function refuseNewerVersion(path: string, version: unknown): void {
  if (typeof version !== 'number' || !(version > STORE_VERSION)) return;
  throw new InputError(
    `${path} has format version ${version}, from a newer xfertune; this one reads version ${STORE_VERSION}. ` +
      'Upgrade xfertune, or choose another folder with --home.',
  );
}
