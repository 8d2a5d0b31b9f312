import type { Setting } from '../../../logs/record.js';
import type { Outline } from '../tool.js';
import { installedVersion, VERSIONS } from './version.js';

const KiB = 2 ** 10;
const MiB = 2 ** 20;
const DEFAULT_CHECKERS = 8;
const DEFAULT_CHUNK_BYTES = 64 * MiB;
const ASSUMED_SHARE_BYTES = 8 * MiB;

/** Only a download takes several streams a file in every version and from every backend. */
export const takesStreams = ({ sourceScheme, destinationScheme = 'file' }: Outline): boolean =>
  sourceScheme !== 'file' && destinationScheme === 'file';

/** Flags for `rclone copy`. Where p is not ours to choose, rclone's own default stands. */
export function settingFlags({ cc, p }: Setting, transfer: Outline = {}, version = installedVersion): string[] {
  // Checkers feed the transfers, and would hold a larger number of them back.
  const flags = ['--transfers', String(cc), ...(cc > DEFAULT_CHECKERS ? ['--checkers', String(cc)] : [])];
  if (!takesStreams(transfer)) return flags;
  flags.push('--multi-thread-streams', String(p));
  if (p === 1) return flags;

  const { cutoff, chunk } = streamSizes(transfer.fileBytes ? transfer.fileBytes / p : ASSUMED_SHARE_BYTES);
  flags.push('--multi-thread-cutoff', inKiB(cutoff));
  // An older rclone stops at a flag that it does not know.
  if ((version() ?? 0) >= VERSIONS.chunkedStreams) flags.push('--multi-thread-chunk-size', inKiB(chunk));
  return flags;
}

/**
 * A file gets at most size / cutoff streams before 1.64, and size / chunk since, so neither may exceed a stream's share.
 * The cutoff is lower still where it can be, for the files below the mean.
 */
export const streamSizes = (shareBytes: number): { cutoff: number; chunk: number } => ({
  cutoff: Math.floor(Math.min(shareBytes, MiB)),
  chunk: Math.floor(Math.min(shareBytes, DEFAULT_CHUNK_BYTES)),
});

const inKiB = (bytes: number): string => `${Math.max(1, Math.floor(bytes / KiB))}K`;
