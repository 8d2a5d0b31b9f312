import { spawnSync } from 'node:child_process';

/** rclone has been at version 1 all its life, so versions are compared by their second number. */
export const VERSIONS = {
  oldestSupported: 60,
  /** From here on, a file's streams take chunks of a set size, and some remotes accept them. */
  chunkedStreams: 64,
};

/** Reads "rclone v1.60.1-DEV" or "v1.71.0". */
export function minorVersionIn(text: string): number | null {
  const [, major, minor] = /\bv(\d+)\.(\d+)/.exec(text) ?? [];
  if (!major) return null;
  return Number(major) > 1 ? Infinity : Number(minor);
}

/** Null when there is no rclone to ask. */
export const installedVersion = (): number | null =>
  minorVersionIn(spawnSync('rclone', ['version'], { encoding: 'utf8', timeout: 10_000 }).stdout ?? '');
