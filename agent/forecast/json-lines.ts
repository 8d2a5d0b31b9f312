import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { isBlankOrComment, refuseLongLines, splitLines } from '../../logs/input/lines.js';
import { InputError } from '../../logs/input-error.js';
import type { StreamMessage } from '../../online/forecast/stream/messages.js';
import { parseMessage } from './parse-message.js';

/** Each line as soon as it is whole. One that cannot be read becomes a `refused` event, and the stream goes on. */
export async function* readMessages(
  input: Readable,
  onBadLine?: (reason: string) => void,
): AsyncGenerator<StreamMessage> {
  for await (const lines of refuseLongLines(splitLines(input.setEncoding('utf8')), 'standard input')) {
    for (const { number, text } of lines) {
      if (!isBlankOrComment(text) || /^#N\/A/i.test(text)) yield messageOn(number, text, onBadLine);
    }
  }
}

function messageOn(line: number, text: string, onBadLine?: (reason: string) => void): StreamMessage {
  try {
    return parseMessage(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = `standard input, line ${line}: ${error.message}`;
    onBadLine?.(reason);
    return { event: 'refused', reason };
  }
}

/** Waits for a slow reader. Messages that are ready together go in one write, and none waits for another. */
export async function writeMessages(messages: AsyncIterable<StreamMessage>, output: Writable): Promise<void> {
  for await (const message of messages) {
    if (output.writableCorked === 0) {
      output.cork();
      process.nextTick(() => output.uncork());
    }
    if (!output.write(`${JSON.stringify(message)}\n`)) await once(output, 'drain');
  }
}
