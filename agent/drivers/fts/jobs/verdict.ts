import type { Piece } from '../../driver.js';
import { type FailureKind, TransferError } from '../../transfer-error.js';
import type { FileStatus, JobStatus } from './status.js';

const ENDED = ['FINISHED', 'FINISHEDDIRTY', 'FAILED', 'CANCELED'];
/** The server runs on Linux, so these are its numbers: EPERM, ENOENT, EACCES, EEXIST, ENOTDIR, EISDIR, ENAMETOOLONG. */
const LASTING_ERRORS = [1, 2, 13, 17, 20, 21, 36];
/** ENOSPC and EDQUOT. */
const FULL_ERRORS = [28, 122];
const JSON_WEB_TOKEN = /eyJ[\w-]+\.[\w-]+\.[\w-]*/g;

export type Verdict = { finished: FileStatus } | { error: TransferError };

export const hasEnded = (state: string): boolean => ENDED.includes(state);

/** Its transfer has been told to stop, but may yet remove whatever is at the destination. */
export const isWindingDown = ({ file_state, start_time, finish_time }: FileStatus): boolean =>
  file_state === 'CANCELED' && Boolean(start_time) && !finish_time;

/** What became of a piece, given its rows in a job, one for each replica. Null while that is open. */
export function verdictOn(piece: Piece, rows: readonly FileStatus[], job: JobStatus): Verdict | null {
  const finished = rows.find(({ file_state }) => file_state === 'FINISHED');
  if (finished) return sizeError(piece, finished) ?? { finished };
  const ended = rows.filter(({ file_state }) => hasEnded(file_state));
  if (!hasEnded(job.job_state) && (rows.length !== 1 || ended.length === 0)) return null;
  const errors = ended.map((row) => errorOf(row, job));
  const unexplained = new TransferError('permanent', `FTS job ${job.job_id} ended without a result for it`);
  return { error: errors.find(({ kind }) => kind !== 'permanent') ?? errors[0] ?? unexplained };
}

/** FTS compares the copy with the source as it finds it, and not with the size that it was told. */
function sizeError({ size, declared }: Piece, { filesize }: FileStatus): Verdict | null {
  if (size === null || typeof filesize !== 'number' || filesize === size) return null;
  const error = declared
    ? new TransferError('permanent', `FTS copied it, but it has ${filesize} bytes and the list says ${size}`)
    : new TransferError('changed', 'the source changed after it was listed');
  return { error };
}

function errorOf(row: FileStatus, job: JobStatus): TransferError {
  const reason = (row.reason || job.reason || 'no reason given')
    .replace(JSON_WEB_TOKEN, '***')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  // Someone meant this, and submitting it again at once would undo their work.
  if (row.file_state === 'CANCELED')
    return new TransferError('permanent', `cancelled in FTS job ${job.job_id}: ${reason}`);
  return new TransferError(kindOf(reason, row.recoverable), `failed in FTS job ${job.job_id}: ${reason}`);
}

/** A reason is a scope, an errno in brackets, and then text. */
function kindOf(reason: string, recoverable?: boolean | null): FailureKind {
  const errno = Number(/^\w+ \[(\d+)\]/.exec(reason)?.[1]);
  if (FULL_ERRORS.includes(errno)) return 'fatal';
  if (/too many (connections|requests|users)/i.test(reason)) return 'refused';
  // FTS gives up on any wrong checksum, but damage on the way is worth another try.
  if (/source and destination.*(checksum|size).*(do not match|mismatch)/i.test(reason)) return 'transient';
  return (recoverable ?? !LASTING_ERRORS.includes(errno)) ? 'transient' : 'permanent';
}
