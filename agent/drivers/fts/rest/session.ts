import { setMaxListeners } from 'node:events';
import { Agent } from 'node:http';
import { Agent as SecureAgent } from 'node:https';
import { createSecureContext } from 'node:tls';
import { findAuthorities } from './authorities.js';
import { adviceOn, type Credential, findCredential } from './credentials.js';
import { exchange } from './exchange.js';
import { FtsError } from './fts-error.js';
import { replyError } from './reply-error.js';

export interface Call {
  /** Sent as JSON. */
  body?: unknown;
  signal?: AbortSignal;
}

/** Authenticated requests to one endpoint. Any status but 2xx rejects. */
export interface Session {
  credential(): Promise<Credential>;
  json(method: string, path: string, call?: Call): Promise<unknown>;
  /** Sends and receives PEM. */
  text(method: string, path: string, body?: string): Promise<string>;
  close(): void;
}

// The idle time is below Apache's five seconds, so that a request seldom meets a connection as it closes.
const POOL = { keepAlive: true, timeout: 4000 };
/** A shorter token could be part of a file's name by chance. */
const UNMISTAKABLE_LENGTH = 32;

export async function openSession(endpoint: string, timeoutSeconds: number, env: NodeJS.ProcessEnv): Promise<Session> {
  const credential = await findCredential(env);
  const ca = endpoint.startsWith('https:') ? await findAuthorities(env) : null;
  const agents = new Map<string, Agent>();
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const tokens = new Set<string>();

  function agentFor(current: Credential): Agent {
    const cert = 'chain' in current ? current.chain.join('\n') : '';
    const agent = agents.get(cert) ?? (ca ? secureAgent(ca, current, cert) : new Agent(POOL));
    agents.set(cert, agent);
    return agent;
  }

  async function send(method: string, path: string, type: string, body?: string, signal?: AbortSignal) {
    const current = await credential();
    const headers: Record<string, string> = { accept: type, 'content-type': type, 'user-agent': 'xfertune' };
    if ('token' in current) {
      tokens.add(current.token);
      headers.authorization = `Bearer ${current.token}`;
    }
    closing.signal.throwIfAborted();
    const either = signal ? AbortSignal.any([signal, closing.signal]) : closing.signal;
    const options = { method, headers, body, agent: agentFor(current), timeoutSeconds, signal: either };
    const reply = await exchange(new URL(endpoint + path), options);
    if (reply.status >= 300) throw replyError(reply, [...tokens], adviceOn(current));
    // A storage's complaint, passed on as a file's reason, may quote the token.
    const telltale = [...tokens].filter(({ length }) => length >= UNMISTAKABLE_LENGTH);
    return telltale.reduce((text, token) => text.replaceAll(token, '***'), reply.text);
  }

  return {
    credential,
    json: async (method, path, { body, signal } = {}) =>
      parse(await send(method, path, 'application/json', JSON.stringify(body), signal), endpoint),
    text: (method, path, body) => send(method, path, 'text/plain', body),
    close() {
      closing.abort(new FtsError('transient', 'the connection to FTS was closed'));
      for (const agent of agents.values()) agent.destroy();
    },
  };
}

function secureAgent(ca: string[], credential: Credential, cert: string): Agent {
  try {
    const identity = 'key' in credential && { cert, key: credential.key.export({ type: 'pkcs8', format: 'pem' }) };
    const secureContext = createSecureContext({ ca, ...identity });
    // A resumed session carries no chain, without which a server cannot check a proxy.
    return new SecureAgent({ ...POOL, secureContext, rejectUnauthorized: true, maxCachedSessions: 0 });
  } catch (error) {
    throw new FtsError('fatal', `cannot use ${credential.origin} for TLS: ${(error as Error).message}`);
  }
}

function parse(text: string, endpoint: string): unknown {
  try {
    return JSON.parse(text.trim() || 'null');
  } catch {
    throw new FtsError('transient', `${endpoint} answered with something other than JSON`);
  }
}
