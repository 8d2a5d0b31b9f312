import { chmod, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../../../logs/atomic-file.js';
import { InputError } from '../../../logs/input-error.js';
import { causeOf, ignoring, isSystemError } from '../../../logs/system-error.js';
import { runTool } from './run-tool.js';
import { SERVER, TIMER, UNIT_MARK, type UnitFile } from './units.js';

/** Puts units in a folder, and names those that changed. If one there is not ours, it writes none. */
export async function writeUnits(units: UnitFile[], folder: string): Promise<string[]> {
  try {
    const changed: UnitFile[] = [];
    for (const unit of units) {
      const path = join(folder, unit.name);
      const earlier = await readFile(path, 'utf8').catch(ignoring('ENOENT'));
      if (earlier !== undefined && !earlier.startsWith(UNIT_MARK)) {
        throw new InputError(`${path} is masked, or was not written by xfertune. Move it away to install a new one.`);
      }
      if (earlier !== unit.text) changed.push(unit);
    }
    for (const { name, text } of changed) {
      await writeFileAtomically(join(folder, name), text);
      await chmod(join(folder, name), 0o644);
    }
    return changed.map(({ name }) => name);
  } catch (error) {
    throw isSystemError(error) ? new InputError(`Cannot write units to ${folder}: ${causeOf(error)}`) : error;
  }
}

/** Starts the timer and the server, now and at every boot. */
export async function startUnits(units: UnitFile[], changed: string[], isSystem: boolean): Promise<void> {
  const systemctl = async (...words: string[]): Promise<void> => {
    const args = isSystem ? words : ['--user', ...words];
    const { failure } = await runTool('systemctl', args);
    if (failure) throw new Error(`The units are written, but "systemctl ${args.join(' ')}" failed: ${failure}`);
  };
  await systemctl('daemon-reload');
  if (changed.includes(SERVER)) await systemctl('try-restart', SERVER);
  await systemctl('enable', '--now', ...[TIMER, SERVER].filter((name) => units.some((unit) => unit.name === name)));
}
