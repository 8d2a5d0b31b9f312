import { InputError } from '../../../logs/input-error.js';
import { checkWhole, MAX_FIT_VALUES, MAX_LEADS } from '../limits.js';
import { parseSpec } from '../spec.js';
import type { Control, StreamEvent } from './messages.js';

const wholeFrom = (least: number, most: number) => (key: string, value: unknown) =>
  checkWhole(key, value as number, least, most);

const expecting = (expected: string, holds: (value: unknown) => unknown) => (key: string, value: unknown) => {
  if (!holds(value)) throw new InputError(`${key} must be ${expected}`);
};

const positive = expecting('a number above 0', (value) => typeof value === 'number' && value > 0);

const CHECKS: Record<keyof Control, (key: string, value: unknown) => unknown> = {
  model: expecting('text, such as "AR(16)"', (value) => typeof value === 'string' && parseSpec(value)),
  steps: wholeFrom(1, MAX_LEADS),
  window: wholeFrom(2, MAX_FIT_VALUES),
  warmUp: wholeFrom(2, MAX_FIT_VALUES),
  maxError: positive,
  maxRatio: positive,
  refit: expecting('true or false', (value) => typeof value === 'boolean'),
  everySeconds: expecting(
    'from 0.001 to 86400',
    (value) => typeof value === 'number' && value >= 0.001 && value <= 86_400,
  ),
  bufferSize: wholeFrom(1, 100_000),
  reportEvery: wholeFrom(1, 1e9),
};

/** The keys that are given, each checked. A misspelt one is refused, not passed over. */
export function checkControl(control: unknown): Control {
  if (typeof control !== 'object' || control === null || Array.isArray(control)) {
    throw new InputError('Expected an object of settings, such as {"steps": 5}');
  }
  const given = Object.entries(control).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (!Object.hasOwn(CHECKS, key)) {
      throw new InputError(`${JSON.stringify(key.slice(0, 40))} is not one of ${Object.keys(CHECKS).join(', ')}`);
    }
    CHECKS[key as keyof Control](key, value);
  }
  return Object.fromEntries(given);
}

/** Does some work, and gives the event to send if it is refused: a mistyped control must not end a stream. */
export function refusalOf(work: () => unknown): StreamEvent | null {
  try {
    work();
    return null;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { event: 'refused', reason: error.message };
  }
}
