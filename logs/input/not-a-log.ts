import { InputError } from '../input-error.js';

/** A file that is no log at all, as against a damaged one. In a folder, it is passed over. */
export class NotALog extends InputError {}
