import { mkdirSync } from 'node:fs';
import { execa } from 'execa';
import type { Daemon } from '../support/daemon.js';
import { startGridFtpServer, startNginx } from '../support/servers.js';

/** Each source has a block of 256 ports from here, below the ephemeral ones, for GridFTP's data connections. */
const FIRST_DATA_PORT = 16384;

export type Protocol = 'http' | 'gridftp';

export interface LimitedSource extends Daemon {
  url: string;
  limit(mbps: number): Promise<unknown>;
}

const tc = (words: string): Promise<unknown> => execa('tc', words.split(' '));

/** Call it only in a network namespace of one's own. It forgets the limits of earlier sources. */
export async function shapeLoopback(): Promise<void> {
  await execa('ip', ['link', 'set', 'lo', 'up', 'mtu', '9000']);
  await tc('qdisc del dev lo root').catch(() => {});
  await tc('qdisc add dev lo root handle 1: htb');
}

/** A real server for `folder`. The kernel holds all that it sends, on any of its ports, to one rate. */
export async function startLimitedSource(protocol: Protocol, folder: string, number: number): Promise<LimitedSource> {
  const firstPort = FIRST_DATA_PORT + 256 * number;
  const ports = `${firstPort},${firstPort + 255}`;
  const state = `${folder}-server-${number}`;
  mkdirSync(state, { recursive: true });
  const server = await (protocol === 'http'
    ? startNginx(folder, state)
    : startGridFtpServer([], { GLOBUS_TCP_PORT_RANGE: ports, GLOBUS_TCP_SOURCE_RANGE: ports }));
  const limit = (mbps: number) =>
    tc(`class replace dev lo parent 1: classid 1:${number} htb rate ${mbps}mbit burst 256k cburst 256k`);
  await limit(1);
  for (const match of [`${server.port} 0xffff`, `${firstPort} 0xff00`]) {
    await tc(`filter add dev lo parent 1: protocol ip u32 match ip sport ${match} flowid 1:${number}`);
  }
  const url = protocol === 'http' ? `http://127.0.0.1:${server.port}/` : `ftp://127.0.0.1:${server.port}${folder}/`;
  return { ...server, url, limit };
}
