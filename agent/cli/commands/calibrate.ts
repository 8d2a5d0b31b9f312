import type { Command } from 'commander';
import { counted, describeMbps } from '../../../online/wording.js';
import { parseDuration } from '../../text/values.js';
import { interruptible } from '../interruptible.js';
import { describeSetting, EXIT, print, tell } from '../output.js';
import { optionsOf, withPathFlags } from '../path-flags.js';

const DEFAULT_BUDGET_SECONDS = 300;

export function addCalibrate(program: Command, toolFlags: string[]): void {
  const command = program
    .command('calibrate')
    .description('measure settings on a path that has no history')
    .usage('[options] <source> <destination> [-- tool flags]')
    .argument('<source>', 'files like those you will copy; they are only read')
    .argument('<destination>', 'a folder, which is left as it was found')
    .option('--budget <time>', 'how long to measure (default: 5m)', parseDuration);

  withPathFlags(command).action((source: string, destination: string) =>
    interruptible(async (signal) => {
      const { budget = DEFAULT_BUDGET_SECONDS, ...options } = optionsOf<{ budget?: number }>(command);
      const { calibrate } = await import('../../calibrate/calibrate.js');
      const result = await calibrate({
        ...options,
        source,
        destination,
        budgetSeconds: budget,
        toolFlags,
        signal,
        onTrial: ({ setting, throughputMbps }) => tell(`${describeSetting(setting)}: ${describeMbps(throughputMbps)}`),
      });
      for (const error of result.errors) tell(`xfertune: ${error}`);
      const hasFailed = result.errors.length > 0 || result.added === 0;
      process.exitCode = signal.aborted ? EXIT.interrupted : hasFailed ? EXIT.failed : EXIT.done;
      print(options, result, ({ added, errors }) => {
        if (added > 0) return `Added ${counted(added, 'record')}. Run "xfertune analyze" to learn from them.`;
        return errors.length > 0 ? 'Added no records.' : 'No trial finished in time; give it a larger --budget.';
      });
    }),
  );
}
