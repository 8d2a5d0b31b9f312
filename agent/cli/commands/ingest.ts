import { type Command, InvalidArgumentError } from 'commander';
import type { AliasDeclarations } from '../../../logs/aliases.js';
import type { IngestOptions, IngestResult } from '../../../logs/ingest.js';
import { parseNumber, parseSize } from '../../text/values.js';
import { adoptAliases } from '../configure.js';
import { describeIngest, describeSources, tellRejections } from '../ingest-summary.js';
import { EXIT, print, tell } from '../output.js';
import { optionsOf } from '../path-flags.js';
import { openProgress } from '../progress.js';

const HELP = `
Only what is new is added, so a growing or rotated log can be ingested every night.
A bad row is reported, and the rest go in. With no file, it reads the sources in the site's configuration.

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
      const { alias, ...flags } = optionsOf<Flags>(command);
      const hasLogs = files.length > 0 || flags.ftsEndpoint !== undefined;
      const site = !hasLogs && !alias && flags.site?.sources.length ? flags.site : undefined;
      if (flags.ftsHours !== undefined && flags.ftsEndpoint === undefined && !site)
        command.error('error: --fts-hours needs --fts-endpoint');
      if (!hasLogs && !alias && !site) command.error("error: missing required argument 'file'");
      await adoptAliases(flags);
      const progress = openProgress();
      const onWarning = (message: string): void => {
        progress.clear();
        tell(message);
      };
      const options = { ...flags, aliases: alias, links: flags.site?.paths, onProgress: progress.show, onWarning };
      if (site) {
        const { ingestSources, totalOf } = await import('../../site/sources.js');
        const sources = await ingestSources(site, options).finally(progress.clear);
        for (const source of sources) tellRejections(source);
        for (const { source, error } of sources) if (error) tell(`xfertune: Source ${source}: ${error}`);
        if (sources.some(({ error }) => error)) process.exitCode = EXIT.failed;
        return print(options, { ...totalOf(sources), sources }, () => describeSources(sources));
      }
      const result = await ingestAll(files, options).finally(progress.clear);
      tellRejections(result);
      if ((await import('../../../logs/ingest.js')).hasOnlyBadRows(result)) process.exitCode = EXIT.badInput;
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

const describe = (result: IngestResult): string =>
  describeIngest(result) + (result.added + result.updated > 0 ? ' Run "xfertune analyze" to learn from them.' : '');
