import { type FailureKind, TransferError } from '../../transfer-error.js';

export class FtsError extends TransferError {
  constructor(
    kind: FailureKind,
    message: string,
    /** Null when no usable reply came, so that the server may or may not have acted. */
    readonly status: number | null = null,
    retryAfterSeconds?: number,
  ) {
    super(kind, message, retryAfterSeconds);
  }
}

export const DELEGATION_NEEDED = 419;

/** For a `catch` around a step that all later work depends on: what another try cannot mend stops everything. */
export const essential =
  (step: string) =>
  (error: unknown): never => {
    if (!(error instanceof FtsError) || !['missing', 'permanent'].includes(error.kind)) throw error;
    throw new FtsError('fatal', `${step}: ${error.message}`, error.status);
  };

/** For a `catch` around a request for something that may not exist. */
export function noneIfMissing(error: unknown): null {
  if (error instanceof FtsError && error.kind === 'missing') return null;
  throw error;
}
