import type { IncomingMessage } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { parseJson } from '../../logs/store/parse-json.js';
import { causeOf, isSystemError } from '../../logs/system-error.js';
import { redact } from '../secrets.js';
import type { SiteServer } from './site-server.js';

/** For a whole exchange, so that a server that trickles holds nobody up either. */
const WAIT_SECONDS = 3;
const MOST_REPLY_BYTES = 2 ** 28;
const LONGEST_MESSAGE = 300;

/** `status` is null if no reply came. */
export class ServerError extends Error {
  override readonly name = 'ServerError';

  constructor(
    message: string,
    readonly status: number | null = null,
  ) {
    super(message);
  }
}

export interface Question {
  method?: 'POST';
  headers?: Record<string, string>;
  body?: string;
}

export interface Answer {
  status: number;
  etag?: string;
  json: unknown;
}

/** Gives a 200 or a 304, and throws a ServerError for all else. A redirect is not followed: the token is for this server. */
export async function ask(server: SiteServer, route: string, question: Question = {}): Promise<Answer> {
  const answer = await exchange(server, route, question);
  const { status, json } = answer;
  if (status === 200 || status === 304) return answer;
  if (status === 401) {
    const problem = server.token === null ? 'it needs a token' : 'it refused the token';
    throw new ServerError(`${problem}; give the site's in --token-file or $XFERTUNE_TOKEN`, status);
  }
  const { message } = Object(json);
  const why = typeof message === 'string' ? `: ${redact(message, server.token ? [server.token] : [])}` : '';
  throw new ServerError(`it answered ${status}${why.slice(0, LONGEST_MESSAGE)}`, status);
}

async function exchange(server: SiteServer, route: string, { method, headers, body }: Question): Promise<Answer> {
  const { request } = server.url.startsWith('https:') ? await import('node:https') : await import('node:http');
  const authorization = server.token === null ? {} : { authorization: `Bearer ${server.token}` };
  const outgoing = request(server.url + route, {
    method,
    headers: { ...headers, ...authorization, 'accept-encoding': 'gzip' },
    signal: server.signal,
    agent: false,
  });
  let cutOff: ServerError | undefined;
  const giveUp = (why: string): void => {
    cutOff ??= new ServerError(why);
    outgoing.destroy(cutOff);
  };
  const timer = setTimeout(giveUp, WAIT_SECONDS * 1000, `no answer within ${WAIT_SECONDS} s`);
  try {
    const incoming = await new Promise<IncomingMessage>((resolve, reject) => {
      outgoing.on('response', resolve).on('error', reject).end(body);
    });
    const pieces: Buffer[] = [];
    for await (const piece of incoming) {
      pieces.push(piece);
      if (incoming.socket?.bytesRead > MOST_REPLY_BYTES) giveUp('its answer is over 256 MiB');
    }
    const bytes = Buffer.concat(pieces);
    const isPacked = incoming.headers['content-encoding'] === 'gzip' && bytes.length > 0;
    const text = (isPacked ? gunzipSync(bytes, { maxOutputLength: MOST_REPLY_BYTES }) : bytes).toString();
    return { status: incoming.statusCode ?? 0, etag: incoming.headers.etag, json: parseJson(text) };
  } catch (error) {
    throw cutOff ?? new ServerError(isSystemError(error) ? causeOf(error) : describe(error as NodeJS.ErrnoException));
  } finally {
    clearTimeout(timer);
  }
}

// A name with several addresses fails with an error that has a code and no message.
const describe = ({ message, code }: NodeJS.ErrnoException): string => message.trim() || String(code);
