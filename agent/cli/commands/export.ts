import { once } from 'node:events';
import type { Command } from 'commander';
import { InputError } from '../../../logs/input-error.js';
import type { GlobalOptions } from '../output.js';

export function addExport(program: Command): void {
  program
    .command('export')
    .description('print the stored records as native CSV')
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      if (options.json) throw new InputError('--json: export prints only CSV');
      const { exportRecords } = await import('../../../logs/export.js');
      for await (const text of exportRecords(options)) {
        if (!process.stdout.write(text)) await once(process.stdout, 'drain');
      }
    });
}
