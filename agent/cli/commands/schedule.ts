import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ScheduleOptions, ScheduleResult } from '../../site/schedule/schedule.js';
import { parseTimeOfDay } from '../../site/schedule/time-of-day.js';
import { type GlobalOptions, print, tell } from '../output.js';

const HELP = `
Without --install or --dir it only prints.

Examples:
  xfertune schedule --install
  sudo xfertune --config /etc/xfertune/service.yaml schedule --system --run-as xfertune --serve --install
  xfertune schedule --cron --at 04:15 --install`;

export function addSchedule(program: Command): void {
  program
    .command('schedule')
    .description('print or install a systemd timer, or a cron line, for the nightly job')
    .option('--install', 'put it in place and start it')
    .option('--at <time>', "the time of day, in this machine's zone", parseTime, '02:30')
    .option('--system', "make the machine's units, not this user's")
    .option('--run-as <account>', 'with --system: who runs them (default: you)')
    .option('--serve', 'add a unit for "xfertune serve"')
    .option('--dir <folder>', 'write the units there, and start nothing')
    .addOption(new Option('--cron', 'use cron, not systemd').conflicts(['system', 'runAs', 'serve', 'dir']))
    .addHelpText('after', HELP)
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & ScheduleOptions>();
      const { schedule } = await import('../../site/schedule/schedule.js');
      const result = await schedule(options);
      if (!options.site?.sources.length) tell('No sources are configured, so the job will learn only from copies.');
      print(options, result, result.installedIn === null ? show : () => describe(result, options));
    });
}

function parseTime(text: string): string {
  const time = parseTimeOfDay(text);
  if (time === null) throw new InvalidArgumentError('Expected a time of day such as 02:30.');
  return time;
}

const show = ({ cronLine, units }: ScheduleResult): string =>
  cronLine ??
  units
    .map(({ name, text }) => `# ${name}\n${text}`)
    .join('\n')
    .trimEnd();

function describe({ units, installedIn, changed }: ScheduleResult, { at, cron, system, dir }: ScheduleOptions): string {
  const what = cron ? 'the line in your crontab' : `${units.map(({ name }) => name).join(', ')} in ${installedIn}`;
  return [
    `${changed ? 'Wrote' : 'Up to date:'} ${what}.`,
    dir === undefined ? `The job runs each day at ${at}.` : 'Nothing was started.',
    !cron && !system && dir === undefined && 'To have it run while you are logged out: loginctl enable-linger',
  ]
    .filter(Boolean)
    .join('\n');
}
