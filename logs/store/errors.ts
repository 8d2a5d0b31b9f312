import { InputError } from '../input-error.js';
import { causeOf, isSystemError } from '../system-error.js';

/** A `catch` handler that turns a failure of the file system into advice. */
export function explainHomeError(error: unknown): never {
  if (!isSystemError(error)) throw error;
  const advice = 'Put that right, or choose another folder with --home or $XFERTUNE_HOME';
  throw new InputError(`Cannot use ${error.path ?? 'the store'}: ${causeOf(error)}. ${advice}.`, { cause: error });
}

export const damaged = (path: string, problem: string, recovery: string): InputError =>
  new InputError(`${path} is damaged: ${problem}. ${recovery}.`);
