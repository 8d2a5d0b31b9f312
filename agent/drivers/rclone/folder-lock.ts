import { setTimeout as sleep } from 'node:timers/promises';

const LOCKED_OUT = /mkParentDir failed: .*\b423\b/;
const MOST_TRIES = 8;
const FIRST_PAUSE_MS = 10;

/**
 * On WebDAV rclone makes a file's folder before each write and rename, and some servers lock the folder meanwhile, so
 * our own calls shut each other out. Such a call has done nothing yet, and its failure says nothing of file or link.
 */
export async function outwaitingFolderLock<T>(call: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await call();
    } catch (error) {
      if (tries === MOST_TRIES || !LOCKED_OUT.test((error as Error).message)) throw error;
      await sleep(Math.random() * FIRST_PAUSE_MS * 2 ** (tries - 1));
    }
  }
}
