import type { Failure } from './checks.js';
import { type FtsFile, ftsTime, isOver, type Job } from './model.js';

/** Records the end of an attempt. It may put the file back in the queue, or let the next replica or hop in. */
export function endAttempt(job: Job, file: FtsFile, failure: Failure | null): void {
  if (file.file_state === 'CANCELED') {
    file.finish_time ??= ftsTime();
  } else if (failure?.recoverable && file.retry < job.retry) {
    file.hidden.retries.push({ attempt: ++file.retry, datetime: ftsTime(), reason: failure.reason });
    file.hidden.notBefore = Date.now() + job.retry_delay * 1000;
    file.file_state = 'SUBMITTED';
  } else {
    Object.assign(file, { file_state: failure ? 'FAILED' : 'FINISHED', finish_time: ftsTime(), reason: '' }, failure);
    const next = job.files.find(({ file_state }) => file_state === 'NOT_USED');
    if (next && job.job_type === (failure ? 'R' : 'H')) next.file_state = 'SUBMITTED';
  }
  updateJob(job);
}

/** A running file has no finish time until its process has gone. */
export function markCanceled(job: Job, file: FtsFile, reason: string): void {
  if (isOver(file)) return;
  const finish_time = file.file_state === 'ACTIVE' ? null : ftsTime();
  Object.assign(file, { file_state: 'CANCELED', finish_time, reason });
  updateJob(job);
}

export function updateJob(job: Job): void {
  const used = job.files.filter(({ file_state }) => file_state !== 'NOT_USED');
  const count = (state: string): number => used.filter(({ file_state }) => file_state === state).length;
  if (!used.every(isOver)) {
    if (count('SUBMITTED') < used.length) job.job_state = 'ACTIVE';
    return;
  }
  job.job_finished ??= ftsTime();
  if (job.cancel_job || count('CANCELED') === used.length) job.job_state = 'CANCELED';
  else if (count('FINISHED') === (job.job_type === 'R' ? 1 : used.length)) job.job_state = 'FINISHED';
  else job.job_state = count('FINISHED') > 0 && job.job_type !== 'H' ? 'FINISHEDDIRTY' : 'FAILED';
  if (job.job_state !== 'FINISHED') job.reason ??= 'One or more files failed. Please have a look at the details';
}
