import { constants } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { InputError } from '../../../logs/input-error.js';
import { firstUsable } from './first-usable.js';

/** The program and first arguments that start globus-url-copy. */
export type Launcher = [program: string, ...leadingArguments: string[]];

export async function findLauncher(): Promise<Launcher> {
  const tool = await findOnPath('globus-url-copy');
  if (!tool) {
    throw new InputError(
      'globus-url-copy is not on the PATH. Install it with "apt-get install globus-gass-copy-progs" ' +
        'or "dnf install globus-gass-copy-progs" (from EPEL).',
    );
  }
  // Were we killed outright, an orphaned tool would go on writing under the feet of the next run.
  const setpriv = await findOnPath('setpriv');
  return setpriv && (await knowsParentDeathSignal(setpriv)) ? [setpriv, '--pdeathsig', 'KILL', tool] : [tool];
}

async function knowsParentDeathSignal(setpriv: string): Promise<boolean> {
  const { stdout } = await execa(setpriv, ['--help'], { reject: false });
  return stdout.includes('--pdeathsig');
}

async function findOnPath(name: string): Promise<string | undefined> {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return firstUsable(
    folders.map((folder) => join(folder, name)),
    constants.X_OK,
  );
}
