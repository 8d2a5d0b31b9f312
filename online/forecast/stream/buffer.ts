import Denque from 'denque';
import { checkControl, refusalOf } from './control.js';
import { type Control, type StreamMessage, type StreamSource, toMessage } from './messages.js';

/**
 * Reads a live source at the source's own pace, and keeps its latest messages for a slower reader. Older measurements
 * give way to a `dropped` event, so that later stages keep time. No control is lost.
 */
export async function* bufferStream(
  source: StreamSource,
  settings: { bufferSize?: number } = {},
): AsyncGenerator<StreamMessage> {
  let { bufferSize = 1000 } = checkControl(settings);
  const waiting = new Denque<StreamMessage>();
  let dropped = 0;
  let overtaken: Control | undefined;
  let isOver = false;
  let wake = (): void => {};

  function keep(message: StreamMessage): void {
    const refusal = 'control' in message ? refusalOf(() => checkControl(message.control)) : null;
    if (!refusal && 'control' in message) bufferSize = message.control.bufferSize ?? bufferSize;
    waiting.push(refusal ?? message);
    while (waiting.length > bufferSize) {
      const oldest = waiting.shift() as StreamMessage;
      if ('value' in oldest) dropped++;
      else if ('control' in oldest) overtaken = { ...overtaken, ...oldest.control };
      else if (oldest.event === 'dropped') dropped += oldest.count;
    }
  }

  function take(): StreamMessage | undefined {
    const [control, count] = [overtaken, dropped];
    overtaken = undefined;
    if (control) return { control };
    dropped = 0;
    return count > 0 ? { event: 'dropped', count } : waiting.shift();
  }

  async function fill(): Promise<void> {
    for await (const item of source) {
      if (isOver) return;
      keep(toMessage(item));
      wake();
    }
  }

  const filling = fill().finally(() => {
    isOver = true;
    wake();
  });
  // The source's failure is thrown below, after what came before it.
  filling.catch(() => {});
  try {
    while (!isOver || waiting.length > 0) {
      const message = take();
      if (message) yield message;
      else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
    await filling;
  } finally {
    isOver = true;
  }
}
