import { type Command, Option } from 'commander';
import type { SensorChoice } from '../../forecast/sensors/sensor.js';
import { parseDuration, parseNumber } from '../../text/values.js';
import type { GlobalOptions } from '../output.js';
import { pipe } from '../pipe.js';

const HELP = `
Example:
  xfertune sense interface eth0 --every 500ms | xfertune stream predict --steps 10`;

export function addSense(program: Command): void {
  const sense = program.command('sense').description('measure at even steps, as JSON Lines').addHelpText('after', HELP);
  const sensor = (usage: string, description: string, usualStep: string): Command =>
    sense
      .command(usage)
      .description(description)
      .option('--every <time>', `the time between measurements (default: ${usualStep})`, parseDuration)
      .option('--count <n>', 'stop after so many', parseNumber)
      .option('--control', 'read control messages from standard input, and pass them on');

  sensor('load', "this host's load average over a minute", '1s').action((_, command) =>
    run({ sensor: 'load' }, command),
  );
  sensor('interface <name>', "a network interface's Mbps", '1s')
    .addOption(new Option('--direction <way>', 'the traffic to count').choices(['in', 'out', 'both']).default('both'))
    .action((name, { direction }, command) => run({ sensor: 'interface', name, direction }, command));
  sensor('path <src> <dst>', 'the Mbps of the records that arrive for a path', '1m').action(
    (source, destination, _, command) =>
      run({ sensor: 'path', source, destination, home: command.optsWithGlobals().home }, command),
  );
}

async function run(choice: SensorChoice, command: Command): Promise<void> {
  const options = command.optsWithGlobals<GlobalOptions & { every?: number; count?: number; control?: boolean }>();
  const { every: everySeconds, count, control } = options;
  const { openSensor } = await import('../../forecast/sensors/sense.js');
  await pipe(options, (input) => openSensor({ ...choice, everySeconds, count, controls: control ? input : [] }));
}
