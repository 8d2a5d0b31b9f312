/** What went wrong, in terms of what the copy loop should do about it. */
export type FailureKind =
  /** There is no such file. Like `permanent`, but it is what a look at a new destination expects. */
  | 'missing'
  /** This file will fail again: give it up, and go on with the rest. */
  | 'permanent'
  /** Every file will fail, as with bad credentials or a full disk: stop at once. */
  | 'fatal'
  /** Worth another try after a pause. */
  | 'transient'
  /** The server wants less of us: lower the setting, then try again. */
  | 'refused'
  /** The source is not the size or version that was planned: look again, and start the file over. */
  | 'changed'
  /** The server cannot do this. If it was asked for a part of a file, move the file whole. */
  | 'unsupported'
  /** A file of unknown size proved large: look it up, so that it can move in parts. */
  | 'large';

export class TransferError extends Error {
  override readonly name = 'TransferError';

  constructor(
    readonly kind: FailureKind,
    message: string,
    /** How long the server asked us to stay away. */
    readonly retryAfterSeconds?: number,
  ) {
    // No one is shown its stack, and one is made for every file that is not yet at the destination.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

const SYSTEM_ERRORS: Record<string, [FailureKind, string]> = {
  ENOENT: ['missing', 'no such file or folder'],
  ENOTDIR: ['permanent', 'a file stands where a folder is needed'],
  EEXIST: ['permanent', 'a file stands where a folder is needed'],
  EISDIR: ['permanent', 'a folder stands where a file is needed'],
  EACCES: ['permanent', 'permission denied'],
  EPERM: ['permanent', 'permission denied'],
  ELOOP: ['permanent', 'symbolic links form a loop'],
  ENAMETOOLONG: ['permanent', 'the name is too long'],
  EFBIG: ['permanent', 'the file is too large for the destination'],
  EROFS: ['fatal', 'the destination is read-only'],
  ENOSPC: ['fatal', 'no space left at the destination'],
  EDQUOT: ['fatal', 'the disk quota at the destination is used up'],
  EMFILE: ['refused', 'too many open files'],
  ENFILE: ['refused', 'too many open files'],
};

/** Sorts any thrown value by its system error code. What is not known to be lasting is transient. */
export function asTransferError(error: unknown): TransferError {
  if (error instanceof TransferError) return error;
  if (!(error instanceof Error)) return new TransferError('transient', String(error));
  const { code = '', path } = error as NodeJS.ErrnoException;
  const known = SYSTEM_ERRORS[code];
  if (!known) return new TransferError('transient', error.message || code);
  return new TransferError(known[0], path ? `${known[1]}: ${path}` : known[1]);
}
