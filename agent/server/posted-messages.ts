import { InputError } from '../../logs/input-error.js';
import type { StreamMessage } from '../../online/forecast/stream/messages.js';
import { parseMessage } from '../forecast/parse-message.js';
import { checkedField } from './checked-body.js';
import { LIMITS } from './limits.js';
import { badField } from './refusal.js';

/** The lines of a post to a stream. One bad line refuses them all. */
export function readPostedMessages(body: string, takesValues: boolean): StreamMessage[] {
  const lines = body.trimEnd().split('\n', LIMITS.postedLines + 1);
  if (lines.length > LIMITS.postedLines) throw badField('body', `expected at most ${LIMITS.postedLines} lines`);
  return lines.flatMap((line, index) =>
    line.trim() === '' ? [] : checkedField(`line ${index + 1}`, () => messageOn(line, takesValues)),
  );
}

function messageOn(line: string, takesValues: boolean): StreamMessage {
  if (line.length > LIMITS.parameterCharacters) {
    throw new InputError(`expected at most ${LIMITS.parameterCharacters} characters`);
  }
  const message = parseMessage(line);
  if ('value' in message ? takesValues : 'control' in message) return message;
  throw new InputError(takesValues ? 'expected a value or a control' : 'expected a control: this stream has a sensor');
}
