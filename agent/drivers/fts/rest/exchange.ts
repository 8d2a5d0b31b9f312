import { type Agent, type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { FtsError } from './fts-error.js';

export interface Exchange {
  method: string;
  headers: Record<string, string>;
  body?: string;
  agent: Agent;
  /** How long the server may stay silent. */
  timeoutSeconds: number;
  signal: AbortSignal;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

const MOST_REPLY_BYTES = 2 ** 28;
const CERTIFICATE_REFUSED = /alert (bad cert|certificate|unknown ca|unsupported cert|access denied|handshake fail)/;

/** One request and its whole reply, of any status. Redirects are not followed: the credentials are for this server. */
export async function exchange(url: URL, { body, timeoutSeconds, ...options }: Exchange): Promise<Reply> {
  options.signal.throwIfAborted();
  const outgoing = request(url, options);
  let silence: FtsError | undefined;
  const timer = setTimeout(() => {
    silence = new FtsError('transient', `FTS at ${url.host} was silent for ${timeoutSeconds} s`);
    outgoing.destroy(silence);
  }, timeoutSeconds * 1000);
  try {
    const incoming = await new Promise<IncomingMessage>((resolve, reject) => {
      outgoing.on('response', resolve).on('error', reject).end(body);
    });
    const pieces: Buffer[] = [];
    let bytes = 0;
    for await (const piece of incoming) {
      timer.refresh();
      pieces.push(piece);
      bytes += piece.length;
      if (bytes > MOST_REPLY_BYTES) throw new FtsError('permanent', 'FTS sent a reply of over 256 MiB');
    }
    return { status: incoming.statusCode ?? 0, headers: incoming.headers, text: Buffer.concat(pieces).toString() };
  } catch (error) {
    options.signal.throwIfAborted();
    throw silence ?? sorted(error as NodeJS.ErrnoException, url, outgoing.socket as TLSSocket | null);
  } finally {
    clearTimeout(timer);
  }
}

function sorted(error: NodeJS.ErrnoException, { host }: URL, socket: TLSSocket | null): FtsError {
  if (error instanceof FtsError) return error;
  const { message, code } = error;
  if (socket?.authorizationError) {
    const advice = 'name the folder of its authority in $X509_CERT_DIR';
    return new FtsError('fatal', `cannot verify the certificate of ${host} (${message.trim()}); ${advice}`);
  }
  if (/wrong version number/.test(message)) return new FtsError('fatal', `${host} does not speak TLS`);
  const alert = CERTIFICATE_REFUSED.exec(message)?.[0];
  if (alert) return new FtsError('fatal', `${host} turned down our certificate, or the lack of one (TLS ${alert})`);
  return new FtsError('transient', `no reply from FTS at ${host}: ${message || code}`);
}
