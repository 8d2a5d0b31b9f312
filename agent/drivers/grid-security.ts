import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { firstUsable } from './first-usable.js';

/** Where grid-proxy-init leaves a proxy. */
export const usualProxyPath = (): string => `/tmp/x509up_u${process.getuid?.()}`;

/** Where the Globus tools look for authorities, unless $X509_CERT_DIR is set. */
export const usualAuthorityFolder = (): Promise<string | undefined> =>
  firstUsable([inGlobusHome('certificates'), '/etc/grid-security/certificates']);

/** Whether OpenSSL would look a certificate up under this name. */
export const isHashedName = (name: string): boolean => /^[0-9a-f]{8}\.\d+$/.test(name);

/** A path under ~/.globus. The Globus tools take the home folder from the account, whatever $HOME says. */
export function inGlobusHome(name: string): string {
  try {
    return join(userInfo().homedir, '.globus', name);
  } catch {
    // In a container, a user may have no account.
    return join(homedir(), '.globus', name);
  }
}
