import type { Command } from 'commander';
import { InputError } from '../../../logs/input-error.js';
import { counted, describeBytes } from '../../../online/wording.js';
import type { WrittenReport } from '../../report/write.js';
import { type GlobalOptions, print } from '../output.js';

export function addReport(program: Command): void {
  program
    .command('report')
    .description('write one HTML page: the setting for each path, its gain, and the evidence')
    .option('--out <file>', 'the .html file to write or replace')
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & { out?: string }>();
      const { out } = options;
      if (out === undefined) throw new InputError('--out is required: the file to write, such as report.html');
      // So that a slip of the shell's completion cannot replace a log.
      if (!/\.html?$/i.test(out)) {
        throw new InputError(`--out: expected a name that ends in .html, got ${JSON.stringify(out)}`);
      }
      const { writeReport } = await import('../../report/write.js');
      print(options, await writeReport({ ...options, out }), describe);
    });
}

function describe({ out, bytes, paths, copies }: WrittenReport): string {
  const contents = `${counted(paths, 'path')}, ${copies} recent ${copies === 1 ? 'copy' : 'copies'}`;
  const advice = paths === 0 ? '\nNothing is analysed yet. Run "xfertune ingest LOG", then "xfertune analyze".' : '';
  return `Wrote ${out} (${contents}, ${describeBytes(bytes)}).${advice}`;
}
