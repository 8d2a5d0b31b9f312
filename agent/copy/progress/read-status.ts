import { readFile } from 'node:fs/promises';
import { InputError } from '../../../logs/input-error.js';
import { isRunning, ownIdentity } from '../../../logs/process-identity.js';
import { explainHomeError } from '../../../logs/store/errors.js';
import { parseJson } from '../../../logs/store/parse-json.js';
import { ignoring } from '../../../logs/system-error.js';
import { STATUS_VERSION, type Status } from './status.js';

/** A process on another host cannot be looked up, so it lives for as long as it writes. */
const LONGEST_SILENCE_MS = 15_000;

export type CopyStatus = Status & { isRunning: boolean };

/** Null if there is none, or a crash has torn it. */
export async function readStatus(path: string): Promise<CopyStatus | null> {
  const text = await readFile(path, 'utf8').catch(ignoring('ENOENT')).catch(explainHomeError);
  const status: Status = Object(parseJson(text ?? ''));
  if (status.version > STATUS_VERSION) {
    throw new InputError(
      `The copy status ${path} has format version ${status.version}, from a newer xfertune; this one reads ${STATUS_VERSION}`,
    );
  }
  return isSound(status) ? { ...status, isRunning: await isAlive(status) } : null;
}

function isSound({ version, at, routes, filesLeft, bytesLeft, stalledSeconds, left }: Status): boolean {
  const times = left ? [left.seconds, left.lowSeconds, left.highSeconds] : [];
  const numbers = [version, at, filesLeft, bytesLeft, stalledSeconds, ...times];
  return (
    numbers.every((value) => Number.isFinite(value) && value >= 0) && Array.isArray(routes) && routes.every(Boolean)
  );
}

async function isAlive({ process, at }: Status): Promise<boolean> {
  if (!process) return false;
  const isHere = process.machine === (await ownIdentity()).machine;
  return isHere ? isRunning(process) : Date.now() - at < LONGEST_SILENCE_MS;
}
