import { type Command, Option } from 'commander';
import type { Eta } from '../../../online/eta/estimator.js';
import { MODEL_NAMES } from '../../../online/eta/names.js';
import type { EtaOptions } from '../../eta/eta.js';
import { describeSeconds } from '../../text/figures.js';
import { parseDuration, parseNumber, parseSize } from '../../text/values.js';
import { print, tell } from '../output.js';
import { optionsOf, withPathFlags } from '../path-flags.js';
import { type ServerFlags, withServerFlags } from '../server-flags.js';

const HELP = `
Without --files and --bytes, it is about a copy that is running, or was interrupted.

Examples:
  xfertune eta https://data.example.org/run42/ run42/
  xfertune eta dtn1.example.org dtn2.example.net --files 900 --bytes 20GB
  xfertune eta dtn1.example.org dtn2.example.net --files 900 --bytes 20GB --done-bytes 5GB --elapsed 2m
  xfertune eta SITE-A_DATADISK SITE-B_DATADISK --files 40 --bytes 120GB --rule "$RULE_ID"`;

type Flags = Omit<EtaOptions, 'source' | 'destination'> & ServerFlags & { elapsed?: number };

export function addEta(program: Command): void {
  const command = program
    .command('eta')
    .description('say how long a transfer will take, or has left')
    .argument('<source>', "a URL, a local path, or an endpoint's name in the logs")
    .argument('<destination>', 'the same')
    .option('--files <n>', 'how many files there are in all', parseNumber)
    .option('--bytes <size>', 'their total size, such as 10GB or 1.5TiB', parseSize)
    .option('--cc <n>', 'files in flight (default: as recommended)', parseNumber)
    .option('--p <n>', 'streams per file (default: as recommended)', parseNumber)
    .option('--pp <n>', 'pipelining depth (default: as recommended)', parseNumber)
    .option('--done-bytes <size>', 'how much has been moved already', parseSize)
    .option('--elapsed <time>', 'with --done-bytes: how long ago the transfer was asked for', parseDuration)
    .option('--rule <id>', 'an FTS3 job or Rucio rule whose finished transfers have been ingested')
    .addOption(new Option('--model <name>', "the model to ask (default: the path's best)").choices(MODEL_NAMES))
    .addHelpText('after', HELP);

  withServerFlags(withPathFlags(command)).action(async (source: string, destination: string) => {
    const { elapsed, server, ...flags } = optionsOf<Flags>(command);
    const options = { ...flags, source, destination, elapsedSeconds: elapsed };
    const ofServer =
      server === undefined
        ? null
        : await (await import('../../eta/ask-server.js')).askServer({ ...options, server }, tell);
    print(options, ofServer ?? (await (await import('../../eta/eta.js')).eta(options)), describe);
  });
}

function describe({ seconds, lowSeconds, highSeconds, model, cc, p, pp, reason }: Eta): string {
  const time =
    seconds === null || lowSeconds === null || highSeconds === null
      ? 'unknown'
      : `${describeSeconds(seconds)} (95% interval: ${describeSeconds(lowSeconds)} to ${describeSeconds(highSeconds)})`;
  const knobs = Object.entries({ cc, p, pp }).flatMap(([knob, value]) => (value === null ? [] : `${knob} ${value}`));
  const setting = knobs.length > 0 ? [`Setting  ${knobs.join(', ')}`] : [];
  return [`Time     ${time}`, ...setting, `Model    ${model}`, '', reason].join('\n');
}
