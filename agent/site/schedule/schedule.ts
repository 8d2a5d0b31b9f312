import { userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import { userConfigFolder } from '../config/find.js';
import type { Site } from '../site.js';
import { cronLine, installCronLine } from './cron.js';
import { startUnits, writeUnits } from './install-units.js';
import { jobCommand } from './job.js';
import { systemdUnits, type UnitFile } from './units.js';

export interface ScheduleOptions {
  home?: string;
  site?: Site;
  /** HH:MM, in the machine's time zone. */
  at: string;
  cron?: boolean;
  system?: boolean;
  runAs?: string;
  serve?: boolean;
  install?: boolean;
  /** Where to write the units, which are then not started. */
  dir?: string;
}

export interface ScheduleResult {
  /** Empty for cron. */
  units: UnitFile[];
  cronLine: string | null;
  /** The units' folder, or `crontab`. Null if nothing was to be installed. */
  installedIn: string | null;
  changed: boolean;
}

/** Makes the units or the cron line of the nightly job, and installs them if asked. Doing so twice changes nothing. */
export async function schedule(options: ScheduleOptions): Promise<ScheduleResult> {
  const { at, system = false, install, dir } = options;
  const command = jobCommand(options);
  if (options.cron) {
    const line = cronLine(command, at);
    const changed = install ? await installCronLine(line) : false;
    return { units: [], cronLine: line, installedIn: install ? 'crontab' : null, changed };
  }
  const units = systemdUnits({ command, at, runAs: accountOf(options), serve: options.serve });
  if (!install && dir === undefined) return { units, cronLine: null, installedIn: null, changed: false };
  const folder = resolve(dir ?? (system ? '/etc/systemd/system' : join(userConfigFolder(), 'systemd', 'user')));
  const changed = await writeUnits(units, folder);
  if (dir === undefined) await startUnits(units, changed, system);
  return { units, cronLine: null, installedIn: folder, changed: changed.length > 0 };
}

function accountOf({ system, runAs, home }: ScheduleOptions): string | undefined {
  if (runAs === undefined) return system ? userInfo().username : undefined;
  if (!system) throw new InputError('--run-as needs --system');
  if (!/^\w[\w.@-]*$/.test(runAs)) throw new InputError(`--run-as: expected an account's name, but got "${runAs}"`);
  if (!home && !process.env.XFERTUNE_HOME && runAs !== userInfo().username) {
    throw new InputError(
      `--run-as ${runAs} needs a home that it can write to: give --home, or home in the configuration`,
    );
  }
  return runAs;
}
