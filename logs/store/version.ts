import { InputError } from '../input-error.js';

export const SEGMENT_VERSION = 2;
export const BATCH_LOG_VERSION = 1;

export function refuseNewerVersion(path: string, version: unknown, newest: number): void {
  if (typeof version !== 'number' || !(version > newest)) return;
  throw new InputError(
    `${path} has format version ${version}, from a newer xfertune; this one reads up to version ${newest}. ` +
      'Upgrade xfertune, or choose another folder with --home.',
  );
}
