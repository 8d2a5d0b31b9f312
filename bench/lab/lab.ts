import { chmodSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { execa, type ResultPromise } from 'execa';
import { nginxArguments } from '../support/servers.js';

const WAN_LAB = fileURLToPath(new URL('wan-lab', import.meta.url));
export const ROOT = process.env.LAB ?? '/dev/shm/wan-lab';

export const LINKS = {
  near: { rttMs: 40, mbps: 200, bufferBytes: 2 ** 18 },
  far: { rttMs: 100, mbps: 120, bufferBytes: 2 ** 17 },
};
export type LinkName = keyof typeof LINKS;
export type Protocol = 'gridftp' | 'http';

/** A program and its arguments. */
export type Command = string[];

/**
 * Brings the lab up with nginx on the rate-limited side, and takes it down afterwards. `scale` shrinks the rate and
 * the buffers alike, for a machine that cannot carry the whole.
 */
export async function onLink<T>(name: LinkName, work: () => Promise<T>, scale = 1): Promise<T> {
  const { rttMs, mbps, bufferBytes } = LINKS[name];
  await execa(WAN_LAB, ['up', ...[rttMs, Math.round(scale * mbps), Math.round(scale * bufferBytes)].map(String)]);
  const state = emptyFolder(join(ROOT, 'nginx'));
  void execa(WAN_LAB, ['run', 'nginx', ...nginxArguments(join(ROOT, 'src'), state, '10.77.0.1:80')], { reject: false });
  try {
    return await work();
  } finally {
    await execa(WAN_LAB, ['down']);
  }
}

/** Sets the number of competing TCP streams, and gives them time to get going. */
export async function setLoad(streams: number, settleSeconds = 1): Promise<void> {
  await execa(WAN_LAB, ['load', String(streams)], { stdio: 'ignore' });
  if (streams > 0) await sleep(settleSeconds * 1000);
}

/** A GridFTP client runs beside the source, and an HTTP client at the destination. */
export const startOn = (protocol: Protocol, command: Command): ResultPromise<{ reject: false; input: string }> =>
  execa(WAN_LAB, [protocol === 'http' ? 'run-dst' : 'run', ...command], { reject: false, input: '' });

export const sourceUrl = (protocol: Protocol, folder: string): string =>
  protocol === 'http' ? `http://src.test/${folder}/` : `ftp://src.test:2811${ROOT}/src/${folder}/`;

export const destinationUrl = (protocol: Protocol, path: string): string =>
  `${protocol === 'http' ? '' : 'ftp://dst.test:2811'}${path}/`;

export function emptyFolder(path: string): string {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
  mkdirSync(path, { recursive: true });
  chmodSync(path, 0o777);
  return path;
}

/** What has really been written into a folder, holes aside. */
export const bytesIn = (folder: string): number =>
  readdirSync(folder).reduce((sum, name) => {
    const { size = 0, blocks = 0 } = statSync(join(folder, name), { throwIfNoEntry: false }) ?? {};
    return sum + Math.min(size, blocks * 512);
  }, 0);
