import { InputError } from '../../logs/input-error.js';
import { isMissing } from '../../logs/series/cell-kinds.js';
import { MAX_LEADS, MAX_MAGNITUDE } from '../../online/forecast/limits.js';
import { checkControl } from '../../online/forecast/stream/control.js';
import type { StreamMessage } from '../../online/forecast/stream/messages.js';

/** One line of a stream: a JSON message, a bare number, or a word for a missing one. */
export function parseMessage(line: string): StreamMessage {
  const text = line.trim();
  if (isMissing(text)) return { value: null };
  const message: Record<string, unknown> = /^[-+.\d][-+.\de]*$/i.test(text) ? { value: Number(text) } : parsed(text);
  if ('value' in message) {
    const { value, predictions = [] } = message;
    if (value !== null && !isValue(value)) throw new InputError(`expected null, or a number within ±${MAX_MAGNITUDE}`);
    if (!Array.isArray(predictions) || predictions.length > MAX_LEADS || !predictions.every(isPrediction)) {
      throw new InputError(`predictions: expected at most ${MAX_LEADS} objects with a value and a variance`);
    }
  } else if ('control' in message) {
    checkControl(message.control);
  } else if (typeof message.event !== 'string') {
    throw new InputError('expected a number, or a JSON object with "value" or "control"');
  } else if (message.event === 'dropped' && !(Number.isInteger(message.count) && Number(message.count) > 0)) {
    throw new InputError('count: expected a whole number from 1');
  }
  return message as StreamMessage;
}

function parsed(text: string): Record<string, unknown> {
  try {
    return text.startsWith('{') ? JSON.parse(text) : {};
  } catch {
    return {};
  }
}

const isValue = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= MAX_MAGNITUDE;

const isPrediction = (each: { value?: unknown; variance?: unknown } | null): boolean =>
  Number.isFinite(each?.value) && typeof each?.variance === 'number' && each.variance >= 0;
