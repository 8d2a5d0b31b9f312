import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';

/** A path under ~/.globus. The Globus tools take the home folder from the account, whatever $HOME says. */
export function inGlobusHome(name: string): string {
  try {
    return join(userInfo().homedir, '.globus', name);
  } catch {
    // In a container, a user may have no account.
    return join(homedir(), '.globus', name);
  }
}
