import { lookup } from 'node:dns/promises';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { resolveHome } from '../../logs/home.js';
import { InputError } from '../../logs/input-error.js';
import { causeOf, hasCode, isSystemError } from '../../logs/system-error.js';
import { readToken } from '../remote/token.js';
import type { SiteRules } from '../site/site.js';
import { createApp } from './app.js';
import { LIMITS } from './limits.js';
import { LiveKnowledge } from './live-knowledge.js';
import { isLoopbackAddress } from './loopback.js';

export interface ServeOptions {
  home?: string;
  site?: SiteRules;
  host: string;
  port: number;
  tokenFile?: string;
}

const IDLE_CHECK_MS = 50;

/** Resolves once the server answers. `close` lets the requests under way finish. */
export async function serve(options: ServeOptions): Promise<{ url: string; close(): Promise<void> }> {
  const { host, port, site } = options;
  const home = resolveHome(options.home);
  const [address, token] = [await addressOf(host), await readToken(options.tokenFile)];
  if (!isLoopbackAddress(address)) requireToken(host, token);

  const log = pino({ base: null, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  const knowledge = new LiveKnowledge(home, log);
  const stop = new AbortController();
  const context = { home, site, knowledge, log, metrics: new Registry(), stopping: stop.signal };
  const app = await createApp(context, { token, host });
  await knowledge.refresh();
  await app.listen({ host: address, port }).catch((error) => explainListenError(error, options));
  const following = knowledge.follow(stop.signal);
  return {
    url: `http://${isIPv6(address) ? `[${address}]` : address}:${(app.server.address() as AddressInfo).port}`,
    async close() {
      stop.abort();
      await Promise.all([drain(app), following]);
      log.info('Stopped');
    },
  };
}

/** The address that is checked is the one that is bound, whatever the name resolves to later. */
async function addressOf(host: string): Promise<string> {
  const name = host.trim().replace(/^\[(.*)\]$/, '$1');
  const found = name === '' ? [] : await lookup(name, { all: true }).catch(() => []);
  const address = (found.find(({ family }) => family === 4) ?? found[0])?.address;
  if (!address) throw new InputError(`--host: expected an address or a name of this machine, but got "${host}"`);
  return address;
}

function requireToken(host: string, token: string | null): void {
  if (token !== null && token.length >= LIMITS.shortestToken) return;
  throw new InputError(
    `--host ${host} can be reached from other machines, so it needs a token of ${LIMITS.shortestToken} or more ` +
      'characters. Make one with "openssl rand -hex 32", and give it in --token-file or $XFERTUNE_TOKEN.',
  );
}

function explainListenError(error: unknown, { host, port }: ServeOptions): never {
  if (!isSystemError(error)) throw error;
  if (hasCode(error, 'EADDRINUSE')) {
    throw new InputError(`Port ${port} is already in use on ${host}. Stop what uses it, or choose another --port.`);
  }
  throw new InputError(`Cannot listen on --host ${host}, --port ${port}: ${causeOf(error)}`);
}

async function drain(app: FastifyInstance): Promise<void> {
  // A connection that was busy when closing began would otherwise be kept alive after its reply.
  const sweep = setInterval(() => app.server.closeIdleConnections(), IDLE_CHECK_MS);
  const cutOff = setTimeout(() => app.server.closeAllConnections(), LIMITS.shutdownSeconds * 1000);
  await app.close();
  clearInterval(sweep);
  clearTimeout(cutOff);
}
