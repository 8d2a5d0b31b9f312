import type { Command } from 'commander';
import { counted } from '../../../online/wording.js';
import type { NightlyResult } from '../../site/nightly.js';
import { describeSources, tellRejections } from '../ingest-summary.js';
import { EXIT, type GlobalOptions, print, tell } from '../output.js';

export function addNightly(program: Command): void {
  program
    .command('nightly')
    .description("ingest the site's sources, apply retention, analyse, backtest and write the report")
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const { nightly } = await import('../../site/nightly.js');
      const result = await nightly({ ...options, now: Date.now(), onWarning: tell });
      // Cron mails whatever is said here, and bad rows that were reported before are no news.
      for (const source of result.sources) if (source.rejections.length > 0) tellRejections(source);
      for (const error of result.errors) tell(`xfertune: ${error}`);
      if (result.errors.length > 0) process.exitCode = EXIT.failed;
      print(options, result, describe);
    });
}

function describe({ sources, expired, analysis, backtest, report }: NightlyResult): string {
  return [
    describeSources(sources),
    expired !== null && `Retention deleted ${counted(expired, 'record')}.`,
    analysis
      ? `Read ${analysis.recordsRead} of ${counted(analysis.records, 'record')}, and now knows ${counted(analysis.clusters, 'cluster')}.`
      : 'The knowledge is as it was.',
    backtest &&
      `Picked the models of eta for ${counted(backtest.paths, 'path')}, from ${counted(backtest.rules, 'rule')}.`,
    report ? `Wrote ${report}` : 'The report is as it was.',
  ]
    .filter(Boolean)
    .join('\n');
}
