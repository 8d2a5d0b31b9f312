import { InputError } from '../input-error.js';

/** A file that is no log at all, as against a damaged one. In a folder, it is passed over. */
export class NotALog extends InputError {
  constructor(
    readonly problem: string,
    advice?: string,
  ) {
    super(advice ? `${problem}. ${advice}` : problem);
  }
}
