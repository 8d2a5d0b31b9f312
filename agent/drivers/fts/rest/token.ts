// WLCG Bearer Token Discovery: $BEARER_TOKEN, $BEARER_TOKEN_FILE, $XDG_RUNTIME_DIR/bt_uID, /tmp/bt_uID.
// An empty place passes on to the next; a malformed token is an error.
import { join } from 'node:path';
import { InputError } from '../../../../logs/input-error.js';
import { isOurs, readSecretFile } from './secret-file.js';

export interface Token {
  token: string;
  /** Where it was found, for messages. */
  origin: string;
}

/** RFC 6750, section 2.1. */
const TOKEN_SYNTAX = /^[\w.~+/-]+=*$/;

export async function namedToken({ BEARER_TOKEN, BEARER_TOKEN_FILE }: NodeJS.ProcessEnv): Promise<Token | null> {
  return checked(BEARER_TOKEN?.trim(), '$BEARER_TOKEN') ?? (BEARER_TOKEN_FILE ? tokenIn(BEARER_TOKEN_FILE) : null);
}

export async function usualToken({ XDG_RUNTIME_DIR }: NodeJS.ProcessEnv): Promise<Token | null> {
  for (const folder of XDG_RUNTIME_DIR ? [XDG_RUNTIME_DIR, '/tmp'] : ['/tmp']) {
    const path = join(folder, `bt_u${process.getuid?.()}`);
    const token = (await isOurs(path)) ? await tokenIn(path) : null;
    if (token) return token;
  }
  return null;
}

/** In epoch milliseconds. Null for a token that is not a JWT, or does not say. */
export function expiryOf(token: string): number | null {
  try {
    const { exp } = JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
    return typeof exp === 'number' && exp > 0 ? exp * 1000 : null;
  } catch {
    return null;
  }
}

export const tokenIn = async (path: string): Promise<Token | null> => checked(await readSecretFile(path), path);

function checked(token: string | null | undefined, origin: string): Token | null {
  if (!token) return null;
  if (!TOKEN_SYNTAX.test(token)) throw new InputError(`${origin}: expected one bearer token, and nothing else`);
  return { token, origin };
}
