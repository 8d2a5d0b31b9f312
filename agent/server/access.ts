import { hash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { isLoopbackHost } from './loopback.js';
import { Refusal } from './refusal.js';

const BEARER = 'Bearer realm="xfertune"';
/** Makes a browser ask for a password. */
const BASIC = 'Basic realm="xfertune"';

export interface Access {
  token: string | null;
  /** The name or address that the server was told to listen on. */
  host: string;
}

/** Admits only callers with the token. With no token, it keeps out the web pages that a local browser has open. */
export function guardAccess(app: FastifyInstance, { token, host }: Access): void {
  const expected = token === null ? null : digest(token);

  function objection(request: FastifyRequest, reply: FastifyReply): Refusal | undefined {
    if (/^\/healthz(\?|$)/.test(request.url)) return;
    if (!isRead(request) && request.headers.origin !== undefined) {
      return new Refusal(403, 'origin: a web page may not post here', 'origin');
    }
    if (!expected) {
      // A page can point its own name at 127.0.0.1, but its requests still carry that name.
      if (isLoopbackHost(request.headers.host) || request.hostname.toLowerCase() === host.toLowerCase()) return;
      return new Refusal(403, 'host: without a token, this server answers only to localhost', 'host');
    }
    if (timingSafeEqual(digest(offeredToken(request)), expected)) return;
    reply.header('www-authenticate', isRead(request) ? [BASIC, BEARER] : BEARER);
    const how = 'expected "Bearer" and the token. In a browser, give the token as the password';
    return new Refusal(401, `authorization: ${how}`, 'authorization');
  }

  app.addHook('onRequest', (request, reply, done) => done(objection(request, reply)));
}

export const isRead = ({ method }: FastifyRequest): boolean => method === 'GET' || method === 'HEAD';

/** A browser repeats a password unasked, whichever page makes the request, so that form can only read. */
function offeredToken(request: FastifyRequest): string {
  const [, scheme = '', value = ''] = /^(bearer|basic) +(\S+)$/i.exec(request.headers.authorization ?? '') ?? [];
  if (scheme.toLowerCase() === 'bearer') return value;
  const userAndPassword = isRead(request) ? Buffer.from(value, 'base64').toString() : '';
  return userAndPassword.slice(userAndPassword.indexOf(':') + 1);
}

// Digests are of one length, so comparing them tells nothing of the token's.
const digest = (text: string): Buffer => hash('sha256', text, 'buffer');
