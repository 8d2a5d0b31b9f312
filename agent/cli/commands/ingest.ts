import { type Command, InvalidArgumentError } from 'commander';
import type { AliasDeclarations } from '../../../logs/aliases.js';
import type { IngestOptions, IngestResult } from '../../../logs/ingest.js';
import { counted } from '../../../online/wording.js';
import type { FtsIngestResult } from '../../ingest-fts.js';
import { EXIT, print, tell } from '../output.js';
import { optionsOf } from '../path-flags.js';
import { openProgress } from '../progress.js';
import { parseNumber, parseSize } from '../values.js';

const HELP = `
Only what is new is added, so a growing or rotated log can be ingested every night.
A bad row is reported, and the rest go in.

Examples:
  xfertune ingest /var/log/gridftp/ --bandwidth-mbps 10000 --rtt-ms 40
  xfertune ingest --alias dtn.example.net=192.0.2.61,192.0.2.62
  xfertune ingest --fts-endpoint https://fts.example.org:8446 --fts-hours 48`;

interface Flags extends IngestOptions {
  alias?: AliasDeclarations;
  ftsEndpoint?: string;
  ftsHours?: number;
}

export function addIngest(program: Command): void {
  program
    .command('ingest')
    .description('add the records of transfer logs to the store')
    .argument('[file...]', 'logs of any known format, gzipped or not; folders of them; - for standard input')
    .option('--source <name>', 'the sending endpoint, where the log does not say')
    .option('--destination <name>', 'the receiving endpoint, where the log does not say')
    .option('--bandwidth-mbps <n>', "the link's capacity, where the log does not say", parseNumber)
    .option('--rtt-ms <n>', 'the round-trip time, where the log does not say', parseNumber)
    .option('--buffer <size>', 'the TCP buffer size, where the log does not say', parseSize)
    .option('--tool <name>', 'the tool that made the transfers, where the log does not say')
    .option('--alias <name=other,...>', 'other names of one endpoint, which are remembered (repeatable)', parseAlias)
    .option('--fts-endpoint <url>', 'an FTS3 REST service to pull finished jobs from, with your token or proxy')
    .option('--fts-hours <n>', 'how far back to pull (default: 168, a week)', parseNumber)
    .addHelpText('after', HELP)
    .action(async (files: string[], _, command: Command) => {
      const options = optionsOf<Flags>(command);
      const hasLogs = files.length > 0 || options.ftsEndpoint !== undefined;
      if (options.ftsHours !== undefined && options.ftsEndpoint === undefined)
        command.error('error: --fts-hours needs --fts-endpoint');
      if (!hasLogs && !options.alias) command.error("error: missing required argument 'file'");
      const progress = openProgress();
      const onWarning = (message: string): void => {
        progress.clear();
        tell(message);
      };
      const listeners = { onProgress: progress.show, onWarning };
      const result = await ingestAll(files, { ...options, aliases: options.alias, ...listeners }).finally(
        progress.clear,
      );
      tellRejections(result);
      // Real logs have bad rows. Only a log with nothing else in it is a failure.
      if (result.rejected > 0 && result.added + result.updated + result.duplicates + result.skipped === 0)
        process.exitCode = EXIT.badInput;
      print(options, result, hasLogs ? describe : () => 'Remembered. Run "xfertune analyze" to use the names.');
    });
}

async function ingestAll(files: string[], { ftsEndpoint, ...options }: Flags): Promise<IngestResult> {
  return ftsEndpoint === undefined
    ? (await import('../../../logs/ingest.js')).ingest(files, options)
    : (await import('../../ingest-fts.js')).ingestFts({ ...options, ftsEndpoint }, files);
}

function parseAlias(text: string, earlier: AliasDeclarations = {}): AliasDeclarations {
  const [, main, others] = /^([^=,]+)=([^=,]+(?:,[^=,]+)*)$/.exec(text) ?? [];
  if (!main || !others) throw new InvalidArgumentError('Expected NAME=OTHER or NAME=OTHER,OTHER.');
  return { ...earlier, [main]: [...(Object.hasOwn(earlier, main) ? (earlier[main] ?? []) : []), ...others.split(',')] };
}

function tellRejections({ rejected, rejections }: IngestResult): void {
  for (const { file, line, reason } of rejections) tell(`${file}, line ${line}: ${reason}`);
  if (rejections.length === 0 && rejected > 0) tell(`An earlier ingest reported the ${counted(rejected, 'bad row')}.`);
  else if (rejected > rejections.length) tell(`...and ${counted(rejected - rejections.length, 'more bad row')}`);
}

function describe(result: IngestResult & Partial<FtsIngestResult>): string {
  const { added, duplicates, updated, rejected, skipped, jobs, ownJobs = 0 } = result;
  return [
    jobs !== undefined && `Pulled ${counted(jobs, 'job')}.`,
    ownJobs > 0 && `Left out ${counted(ownJobs, 'job')} that "xfertune copy" has logged here.`,
    `Added ${counted(added, 'record')}; ${duplicates} already stored, ${rejected} rejected.`,
    updated > 0 && `Updated ${counted(updated, 'stored record')}.`,
    skipped > 0 && `Skipped ${skipped} ${skipped === 1 ? 'entry' : 'entries'} with no finished transfer.`,
    added + updated > 0 && 'Run "xfertune analyze" to learn from them.',
  ]
    .filter(Boolean)
    .join(' ');
}
