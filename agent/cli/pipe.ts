import { InputError } from '../../logs/input-error.js';
import type { StreamMessage } from '../../online/forecast/stream/messages.js';
import { EXIT, type GlobalOptions, tell } from './output.js';

/** Runs one stage of a stream, from standard input to standard output. */
export async function pipe(
  { json }: GlobalOptions,
  stage: (input: AsyncIterable<StreamMessage>) => Promise<AsyncIterable<StreamMessage>>,
): Promise<void> {
  if (json) throw new InputError('--json: a stream is JSON Lines already, and not one document');
  const { readMessages, writeMessages } = await import('../forecast/json-lines.js');
  const input = readMessages(process.stdin, (reason) => {
    tell(`xfertune: ${reason}`);
    process.exitCode = EXIT.badInput;
  });
  // An input that is still open would keep the process from ending.
  await stage(input)
    .then((messages) => writeMessages(messages, process.stdout))
    .finally(() => process.stdin.destroy());
}
