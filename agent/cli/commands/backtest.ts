import type { Command } from 'commander';
import { type GlobalOptions, print, tell } from '../output.js';

const HELP = `
Each rule is predicted from those that had ended before it was made. Without --save, nothing is stored.

Examples:
  xfertune backtest
  xfertune backtest rucio-requests.csv --networks`;

export function addBacktest(program: Command): void {
  program
    .command('backtest')
    .description('score the models of eta on logs, in time order')
    .argument('[file...]', "logs in any format that ingest reads (default: the home's records)")
    .option('--networks', 'train the two neural networks too; needs TensorFlow.js')
    .option('--save', "let eta use each path's best model, as the nightly job does")
    .addHelpText('after', HELP)
    .action(async (logs: string[], _, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & { networks?: boolean; save?: boolean }>();
      const { backtest } = await import('../../eta/backtest.js');
      const { formatBacktest } = await import('../backtest-table.js');
      const progress = (await import('../progress.js')).openProgress();
      const result = await backtest({ ...options, logs, onWarning: tell, onProgress: progress.show }).finally(
        progress.clear,
      );
      print(options, result, formatBacktest);
    });
}
