import { setTimeout as sleep } from 'node:timers/promises';
import { FtsError } from './fts-error.js';

const PAUSES_SECONDS = [0.25, 1, 3];
const LONGEST_PAUSE_SECONDS = 60;

/** Repeats a request that changes nothing, should the server be busy or its reply be lost. */
export async function patiently<T>(read: () => Promise<T>): Promise<T> {
  for (const seconds of PAUSES_SECONDS) {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof FtsError) || !['transient', 'refused'].includes(error.kind)) throw error;
      await sleep(1000 * Math.min(error.retryAfterSeconds ?? seconds, LONGEST_PAUSE_SECONDS));
    }
  }
  return read();
}
