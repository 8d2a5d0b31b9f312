import type { Command } from 'commander';
import { type GlobalOptions, print } from '../output.js';

export function addAnalyze(program: Command): void {
  program
    .command('analyze')
    .description('learn from the stored records, and show what was found')
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const { analyze } = await import('../../../offline/analyze.js');
      const { formatAnalysis } = await import('../analysis-table.js');
      print(options, await analyze(options), formatAnalysis);
    });
}
