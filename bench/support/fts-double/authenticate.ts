import { createHash, X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import { objectionToChain, ownerOf } from './chains.js';
import type { Grid } from './grid.js';
import { HttpError, type User } from './model.js';
import { verifyToken } from './tokens.js';

const ANONYMOUS: User = { user_dn: 'anon', vos: [], delegation_id: '', method: 'unauthenticated', mayConfigure: false };

/** A certificate outranks a token. The token whose subject is `operator` has the config grant. */
export function authenticator(grid: Grid): (request: IncomingMessage) => Promise<User> {
  const verdicts = new Map<string, Promise<string | null>>();
  return async (request) => {
    const chain = peerChain(request.socket as TLSSocket);
    if (chain.length === 0) return request.headers.authorization ? bearer(request.headers.authorization) : ANONYMOUS;
    const key = chain.map(({ fingerprint256 }) => fingerprint256).join();
    if (!verdicts.has(key)) verdicts.set(key, objectionToChain(chain, grid));
    const lapsed = chain.some(({ validTo }) => Date.parse(validTo) < Date.now());
    const objection = (await verdicts.get(key)) ?? (lapsed ? 'certificate has expired' : null);
    if (objection) throw new HttpError(403, `Invalid client certificate: ${objection}`);
    return userNamed(ownerOf(chain), ['dteam'], 'certificate');
  };
}

function bearer(authorization: string): User {
  const token = /^Bearer (\S+)$/.exec(authorization)?.[1] ?? '';
  const claims = verifyToken(token);
  if (!claims) throw new HttpError(401, 'Invalid or expired OAuth2 credentials');
  const vos = [claims['wlcg.groups'] ?? []].flat().map((group) => String(group).slice(1));
  if (vos.length === 0) throw new HttpError(403, 'The user belongs to no authorized VO');
  return { ...userNamed(String(claims.sub), vos, 'oauth2'), token };
}

function userNamed(user_dn: string, vos: string[], method: User['method']): User {
  const delegation_id = createHash('sha1')
    .update([user_dn, ...vos].join())
    .digest('hex')
    .slice(0, 16);
  return { user_dn, vos, delegation_id, method, mayConfigure: user_dn === 'operator' };
}

function peerChain(socket: TLSSocket): X509Certificate[] {
  const links = new Set<DetailedPeerCertificate>();
  let link = socket.getPeerCertificate(true);
  for (; link?.raw && !links.has(link); link = link.issuerCertificate) links.add(link);
  return [...links].map(({ raw }) => new X509Certificate(raw));
}
