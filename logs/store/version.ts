import { InputError } from '../input-error.js';

export const SEGMENT_VERSION = 2;
/** Of a segment that retention has thinned, which a release that knows only version 2 would misread. */
export const THINNED_VERSION = 3;
export const BATCH_LOG_VERSION = 1;

export function refuseNewerVersion(
  path: string,
  version: unknown,
  newest: number,
  advice = 'Upgrade xfertune, or choose another folder with --home',
): void {
  if (typeof version !== 'number' || !(version > newest)) return;
  throw new InputError(
    `${path} has format version ${version}, from a newer xfertune; this one reads up to version ${newest}. ${advice}.`,
  );
}
