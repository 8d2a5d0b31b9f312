import type { Command } from 'commander';
import type { StreamMessage } from '../../../online/forecast/stream/messages.js';
import { parseNumber } from '../../text/values.js';
import { pipe } from '../pipe.js';

const HELP = `
Each stage reads a number or a JSON message a line, and passes on what is not its own.
A line such as {"control": {"model": "AR(8)", "steps": 5}} changes the stages' settings as they run.

Example:
  xfertune sense load | xfertune stream buffer | xfertune stream predict --steps 5 | xfertune stream evaluate`;

export function addStream(program: Command): void {
  const stream = program
    .command('stream')
    .description('buffer, predict or evaluate a stream of measurements in a pipe')
    .addHelpText('after', HELP);
  stream
    .command('buffer')
    .description('keep the latest messages for a slow reader, so that a sensor never waits')
    .option('--buffer-size <n>', 'how many to keep (default: 1000)', parseNumber)
    .action(stage(async () => (await import('../../../online/forecast/stream/buffer.js')).bufferStream));
  stream
    .command('predict')
    .description('add predictions to each measurement, and refit when their error passes its limit')
    .option('--model <spec>', 'the model to fit (default: auto)')
    .option('--steps <n>', 'how many values to predict (default: 1)', parseNumber)
    .option('--window <n>', 'how many of the latest values a fit uses (default: 600)', parseNumber)
    .option('--warm-up <n>', 'how many values the first fit waits for (default: 30)', parseNumber)
    .option('--max-error <x>', 'refit when the recent RMS error passes this', parseNumber)
    .option('--max-ratio <x>', "or the squared error passes this multiple of the model's own (default: 2)", parseNumber)
    .action(stage(async () => (await import('../../../online/forecast/stream/predict.js')).predictStream));
  stream
    .command('evaluate')
    .description('add the error by lead time, and tests of the residuals')
    .option('--report-every <n>', 'the measurements between reports (default: 100)', parseNumber)
    .action(stage(async () => (await import('../../../online/forecast/stream/evaluate.js')).evaluateStream));
}

type Messages = AsyncIterable<StreamMessage>;

const stage =
  (load: () => Promise<(source: Messages, settings: object) => Messages>) =>
  (settings: object, command: Command): Promise<void> =>
    pipe(command.optsWithGlobals(), async (input) => (await load())(input, settings));
