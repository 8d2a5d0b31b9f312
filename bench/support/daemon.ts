import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';

/** A real server on a loopback port. */
export interface Daemon {
  port: number;
  /** Sends a signal to the server and to every process that it has forked. */
  signal(name: NodeJS.Signals): void;
  /** Kills it outright. */
  stop(): Promise<void>;
  /** Starts it again on the same port. */
  start(): Promise<void>;
}

export async function startDaemon(
  program: string,
  argumentsFor: (port: number) => string[],
  env: Record<string, string> = {},
): Promise<Daemon> {
  const port = await freePort();
  let pid: number | undefined;
  let ended: Promise<unknown> = Promise.resolve();
  const signal = (name: NodeJS.Signals): void => {
    try {
      if (pid) process.kill(-pid, name);
    } catch {
      // Already gone.
    }
  };
  const start = async (): Promise<void> => {
    // Servers install into sbin, which is not on an ordinary user's PATH.
    const options = { env: { ...env, PATH: `${process.env.PATH}:/usr/sbin` }, detached: true, reject: false };
    const server = execa(program, argumentsFor(port), { ...options, stdin: 'ignore', stdout: 'ignore' });
    [pid, ended] = [server.pid, server];
    for (let tries = 0; tries < 500 && server.exitCode === null; tries++) {
      if (await isListening(port)) return;
      await sleep(20);
    }
    signal('SIGKILL');
    throw new Error(`${program} did not start: ${(await server).stderr}`);
  };
  const stop = async (): Promise<void> => {
    signal('SIGKILL');
    await ended;
  };
  await start();
  return { port, signal, stop, start };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
