import type { Command } from 'commander';
import { adoptAliases } from '../configure.js';
import { type GlobalOptions, print } from '../output.js';

export function addAnalyze(program: Command): void {
  program
    .command('analyze')
    .description('learn from the records stored since the last analysis, and show what is known')
    .option('--full', 'learn from every record again')
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & { full?: boolean }>();
      await adoptAliases(options);
      const { analyze } = await import('../../../offline/analyze.js');
      const { formatAnalysis } = await import('../analysis-table.js');
      const progress = (await import('../progress.js')).openProgress();
      // One large path is a single long step, during which only the time shown moves.
      let showLatest = () => {};
      const ticker = setInterval(() => showLatest(), 500);
      const onProgress = (step: string, done: number, total: number) => {
        showLatest = () => progress.show(step, done, total);
        showLatest();
      };
      const summary = await analyze({ ...options, onProgress }).finally(() => {
        clearInterval(ticker);
        progress.clear();
      });
      print(options, summary, formatAnalysis);
    });
}
