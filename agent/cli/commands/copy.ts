import type { Command } from 'commander';
import { InputError } from '../../../logs/input-error.js';
import { counted, describeBytes } from '../../../online/wording.js';
import type { CopyResult } from '../../copy/types.js';
import { parseNumber } from '../../text/values.js';
import { openDisplay } from '../copy-display.js';
import { copyControlsOf, withCopyFlags } from '../copy-flags.js';
import { describeResult, exitCodeOf, nameFailures } from '../copy-summary.js';
import { keepHeapTight } from '../heap.js';
import { interruptible } from '../interruptible.js';
import { print } from '../output.js';
import { withPathFlags } from '../path-flags.js';
import { withServerFlags } from '../server-flags.js';

const HELP = `
A trailing slash on the source means the folder's contents. Flags after -- go to the tool itself.
Exit status 0 means that every file is whole. Otherwise, run the same command again to finish.

Examples:
  xfertune copy https://data.example.org/run42/ run42/
  xfertune copy gsiftp://dtn1.example.org/data/ gsiftp://dtn2.example.net/data/ -- -cred proxy.pem
  xfertune copy -f transfers.txt --verify checksum --max-streams 32
  xfertune copy -f transfers.txt --fts-endpoint https://fts.example.org:8446`;

export function addCopy(program: Command, toolFlags: string[]): void {
  const command = program
    .command('copy')
    .description('copy files, tuning the transfer as it runs')
    .usage('[options] <source> <destination> | -f <list> [-- tool flags]')
    .argument('[source]', 'a URL, a local path or remote:path')
    .argument('[destination]', 'a URL, a local path or remote:path')
    .option(
      '-f, --list <file>',
      "pairs of source and destination, in globus-url-copy's list format, or an FTS3 bulk file",
    )
    .option('--fts-endpoint <url>', 'the FTS3 service that is to move the files; implies --tool fts')
    .option('--dry-run', 'look at the source and choose a setting, but write nothing')
    .option('--max-mbps <n>', 'hold the copy to this rate, with the fewest streams that reach it', parseNumber)
    .option('--cc <n>', 'pin the files in flight', parseNumber)
    .option('--p <n>', 'pin the streams per file', parseNumber)
    .option('--pp <n>', 'pin the pipelining depth; 0 is off', parseNumber)
    .addHelpText('after', HELP);

  withServerFlags(withPathFlags(withCopyFlags(command))).action(async (source?: string, destination?: string) => {
    const { list, ...options } = copyControlsOf<{ list?: string }>(command);
    const what = whatToCopy(source, destination, list);
    keepHeapTight();
    const result = await interruptible(async (signal) => {
      const [{ copy }, display] = await Promise.all([import('../../copy/copy.js'), openDisplay()]);
      const controls = { ...options, ...display.listeners, toolFlags, signal };
      return copy({ ...what, ...controls }).finally(display.clear);
    });
    process.exitCode = exitCodeOf(result);
    if (!options.json) nameFailures(result);
    print(options, result, options.dryRun ? describePlan : describeResult);
  });
}

function whatToCopy(
  source?: string,
  destination?: string,
  list?: string,
): { source: string; destination: string } | { list: string } {
  if (list !== undefined && source === undefined) return { list };
  if (list === undefined && source !== undefined && destination !== undefined) return { source, destination };
  throw new InputError('copy: expected either a source and a destination, or -f and a list');
}

const describePlan = ({ planned }: CopyResult): string =>
  `Would copy ${counted(planned.files, 'file')}, about ${describeBytes(planned.bytes)}. Nothing was written.`;
