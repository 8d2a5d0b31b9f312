import { createHmac, randomBytes, randomUUID } from 'node:crypto';

export type Claims = Record<string, unknown>;

export const ISSUER = 'https://issuer.test/';
const KEY = randomBytes(32);

/** A JWT of the issuer that the double knows. A claim given as undefined is left out. */
export function issueToken(claims: Claims = {}): string {
  const now = Math.floor(Date.now() / 1000);
  const usual = {
    iss: ISSUER,
    sub: 'user',
    aud: 'https://wlcg.cern.ch/jwt/v1/any',
    scope: 'storage.read:/ storage.modify:/ offline_access',
    'wlcg.groups': ['/dteam'],
    nbf: now - 60,
    exp: now + 3600,
    jti: randomUUID(),
  };
  const parts = [
    { alg: 'HS256', typ: 'JWT' },
    { ...usual, ...claims },
  ];
  const signed = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${signed}.${signatureOf(signed)}`;
}

/** The claims of a token that is genuine and in date, else null. */
export function verifyToken(token: string): Claims | null {
  const cut = token.lastIndexOf('.');
  const claims = token.slice(cut + 1) === signatureOf(token.slice(0, cut)) ? claimsOf(token) : null;
  const now = Date.now() / 1000;
  return claims?.iss === ISSUER && Number(claims.exp) > now && !(Number(claims.nbf) > now) ? claims : null;
}

export function claimsOf(token: string): Claims | null {
  try {
    return JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
  } catch {
    return null;
  }
}

const signatureOf = (text: string): string => createHmac('sha256', KEY).update(text).digest('base64url');
