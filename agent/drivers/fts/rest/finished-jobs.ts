import type { FtsClient } from './client.js';
import { FtsError, noneIfMissing } from './fts-error.js';
import { patiently } from './patiently.js';

/** A job as the server gave it. */
export type ListedJob = { job_id: string } & Record<string, unknown>;

/** A cancelled job may hold files that had finished. A failed one holds none. */
const STATES = 'FINISHED,FINISHEDDIRTY,CANCELED';
const FILE_FIELDS = [
  'file_id,file_state,source_surl,dest_surl,source_se,dest_se,filesize,user_filesize',
  'start_time,finish_time,tx_duration,throughput,internal_file_params',
].join();
/** A job may hold thousands of files, and the server builds each reply in memory. */
const JOBS_PER_REQUEST = 20;
const JOB_ID = /^[\w-]+$/;

/**
 * The jobs that ended in the last so many hours, of those that we may see, without their files. The listing has no
 * pages; `limit` would stop it at 500, and make the server ignore the window.
 */
export async function listFinishedJobs(client: FtsClient, hours: number): Promise<ListedJob[]> {
  const path = `/jobs?state_in=${STATES}&time_window=${hours}&fields=job_id,job_metadata`;
  const reply = await patiently(() => client.request('GET', path));
  if (!Array.isArray(reply)) throw new FtsError('fatal', `${client.endpoint} did not answer with a list of jobs`);
  return reply.filter(isJob);
}

/** One request at a time, since the server is shared. A job that is no longer to be had is passed to `onLost`. */
export async function* withTheirFiles(
  client: FtsClient,
  ids: readonly string[],
  onLost: (id: string) => void,
): AsyncGenerator<ListedJob> {
  const read = (path: string): Promise<unknown> => patiently(() => client.request('GET', path)).catch(noneIfMissing);
  for (let first = 0; first < ids.length; first += JOBS_PER_REQUEST) {
    const some = ids.slice(first, first + JOBS_PER_REQUEST);
    const replies = [await read(`/jobs/${some.join()}?files=${FILE_FIELDS}`)].flat().filter(isJob);
    for (const id of some) {
      const live = replies.find(({ job_id, job_state }) => job_id === id && job_state !== undefined);
      // It may have been archived since it was listed.
      const job = live ?? (await read(`/archive/${id}`));
      const files = isJob(job) && (job.files ?? (await read(`/jobs/${id}/files`)));
      if (isJob(job) && Array.isArray(files)) yield { ...job, files };
      else onLost(id);
    }
  }
}

const isJob = (entry: unknown): entry is ListedJob => {
  const id = (entry as ListedJob | null)?.job_id;
  return typeof id === 'string' && JOB_ID.test(id);
};
