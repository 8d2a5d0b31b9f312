import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** The absolute path of the folder that holds all state: `home`, else $XFERTUNE_HOME, else the XDG data directory. */
export function resolveHome(home?: string): string {
  const chosen = home || process.env.XFERTUNE_HOME;
  if (chosen) return resolve(chosen);
  // The XDG specification says to ignore a relative path.
  const data = process.env.XDG_DATA_HOME ?? '';
  return join(isAbsolute(data) ? data : join(homedir(), '.local', 'share'), 'xfertune');
}
