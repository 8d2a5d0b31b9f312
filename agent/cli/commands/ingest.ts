import type { Command } from 'commander';
import { counted } from '../../../online/wording.js';
import { EXIT, type GlobalOptions, print, tell } from '../output.js';

export function addIngest(program: Command): void {
  program
    .command('ingest')
    .description('add the records of transfer logs to the store')
    .argument('<file...>', 'native CSV or JSON Lines, or XSEDE sweeps')
    .option('--tool <name>', 'the tool that made the transfers, where the log does not say')
    .addHelpText(
      'after',
      '\nA record that is already stored is not added again. A bad row is reported, and the rest go in.',
    )
    .action(async (files: string[], _, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & { tool?: string }>();
      const { ingest } = await import('../../../logs/ingest.js');
      const result = await ingest(files, options);
      const { added, duplicates, rejected, rejections } = result;
      for (const { file, line, reason } of rejections) tell(`${file}, line ${line}: ${reason}`);
      if (rejected > rejections.length) tell(`...and ${counted(rejected - rejections.length, 'more bad row')}`);
      // Real logs have bad rows. Only a log with nothing else in it is a failure.
      if (rejected > 0 && added + duplicates === 0) process.exitCode = EXIT.badInput;
      print(options, result, () => {
        const counts = `Added ${counted(added, 'record')}; ${duplicates} already stored, ${rejected} rejected.`;
        return added > 0 ? `${counts} Run "xfertune analyze" to learn from them.` : counts;
      });
    });
}
