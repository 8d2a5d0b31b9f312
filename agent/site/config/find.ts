import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** Given in place of a file, it keeps any from being read. */
export const NO_CONFIG = 'none';

/** The absolute path of the configuration file: `named`, else $XFERTUNE_CONFIG, else the user's, else the machine's. */
export function findConfig(named?: string): string | undefined {
  const chosen = named || process.env.XFERTUNE_CONFIG;
  if (chosen) return chosen === NO_CONFIG ? undefined : resolve(chosen);
  return [userConfigFolder(), '/etc'].map((folder) => join(folder, 'xfertune', 'config.yaml')).find(existsSync);
}

export function userConfigFolder(): string {
  // The XDG specification says to ignore a relative path.
  const folder = process.env.XDG_CONFIG_HOME ?? '';
  return isAbsolute(folder) ? folder : join(homedir(), '.config');
}
