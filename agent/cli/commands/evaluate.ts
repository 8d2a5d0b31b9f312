import type { Command } from 'commander';
import { counted } from '../../../online/wording.js';
import { parseDuration, parseNumber } from '../../text/values.js';
import { type GlobalOptions, print, tell } from '../output.js';

const HELP = `
Nothing is stored or moved. The test logs need runs of one dataset at several settings, as a sweep gives.

Example:
  xfertune evaluate --train january.csv february.csv --test march.csv`;

export function addEvaluate(program: Command): void {
  program
    .command('evaluate')
    .description('replay logs to compare xfertune with other ways of choosing a setting')
    .requiredOption('--train <file...>', 'the logs that the policies learn from')
    .requiredOption('--test <file...>', 'the logs whose transfers are replayed')
    .option('--duration <time>', 'how long each copy would take at its best setting (default: 5m)', parseDuration)
    .option('--seed <n>', 'chooses the rows that are drawn (default: 1)', parseNumber)
    .addHelpText('after', HELP)
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<
        GlobalOptions & { train: string[]; test: string[]; duration?: number; seed?: number }
      >();
      const { evaluate } = await import('../../evaluate.js');
      const { formatEvaluation } = await import('../evaluation-table.js');
      const result = await evaluate({ ...options, copySeconds: options.duration, onWarning: tell });
      if (result.rejected > 0) tell(`Left out ${counted(result.rejected, 'bad row')}.`);
      if (result.seenInTraining > 0) {
        tell(`The training logs also hold ${counted(result.seenInTraining, 'test row')}, which flatters the learners.`);
      }
      print(options, result, formatEvaluation);
    });
}
