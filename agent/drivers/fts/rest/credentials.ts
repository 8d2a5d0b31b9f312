import { InputError } from '../../../../logs/input-error.js';
import { usualProxyPath } from '../../grid-security.js';
import { type GridProxy, RENEW_PROXY, readProxy } from './proxy-file.js';
import { isOurs } from './secret-file.js';
import { expiryOf, namedToken, type Token, tokenIn, usualToken } from './token.js';

export type Credential = Token | GridProxy;

/**
 * Finds the user's credential, and gives a function that reads it afresh from the same place, since both kinds are
 * renewed during a long copy. One that the environment names outranks one that lies in a usual place.
 */
export async function findCredential(env: NodeJS.ProcessEnv): Promise<() => Promise<Credential>> {
  const { X509_USER_PROXY, X509_USER_CERT, X509_USER_KEY, BEARER_TOKEN_FILE } = env;
  const usualProxy = usualProxyPath();
  const named = await namedToken(env);
  if (named) return renewing(named, async () => namedToken(env));
  if (X509_USER_PROXY) return renewingProxy(X509_USER_PROXY);
  const usual = await usualToken(env);
  if (usual) return renewing(usual, () => tokenIn(usual.origin));
  if (await isOurs(usualProxy)) return renewingProxy(usualProxy);
  // Last, as in the Globus tools: these often name the locked certificate from which the proxy was made.
  if (X509_USER_CERT) return renewingProxy(X509_USER_CERT, X509_USER_KEY || undefined);
  const lack = BEARER_TOKEN_FILE ? `${BEARER_TOKEN_FILE}, which $BEARER_TOKEN_FILE names, is absent or empty` : null;
  throw new InputError(
    `Found no credential for FTS: ${lack ?? `set $BEARER_TOKEN or $BEARER_TOKEN_FILE, or ${RENEW_PROXY}`}`,
  );
}

/** What to tell someone whose credential the server has turned down. */
export function adviceOn(credential: Credential): string {
  const [name, expires] =
    'token' in credential ? ['token', expiryOf(credential.token)] : ['X.509 credential', credential.expires];
  const subject = `the ${name} in ${credential.origin}`;
  return expires !== null && expires < Date.now()
    ? `${subject} expired at ${new Date(expires).toISOString()}`
    : `with ${subject}`;
}

async function renewingProxy(certificateFile: string, keyFile?: string): Promise<() => Promise<Credential>> {
  const read = (): Promise<GridProxy> => readProxy(certificateFile, keyFile);
  const proxy = await read();
  if (proxy.expires < Date.now()) throw new InputError(`Cannot use FTS: ${adviceOn(proxy)}; ${RENEW_PROXY}`);
  return renewing(proxy, read);
}

/** A file that is being rewritten is empty or cut short for a moment, and the last credential serves meanwhile. */
function renewing(first: Credential, read: () => Promise<Credential | null>): () => Promise<Credential> {
  let latest = first;
  return async () => {
    latest = (await read().catch(() => null)) ?? latest;
    return latest;
  };
}
