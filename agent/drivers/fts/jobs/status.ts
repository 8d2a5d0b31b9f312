import { z } from 'zod';
import { asTransferError, TransferError } from '../../transfer-error.js';
import type { FtsClient } from '../rest/client.js';
import type { Server } from './server.js';

/** Half of the 8 kB that a web server allows in a request's first line. */
const IDS_PER_REQUEST = 100;

/** In seconds since 1970. The server writes UTC, but no zone. */
const time = z
  .string()
  .transform((text) => Date.parse(/(Z|[+-]\d\d:?\d\d)$/.test(text) ? text : `${text}Z`) / 1000 || null)
  .nullish();

const fileStatus = z.object({
  file_state: z.string(),
  source_surl: z.string().nullish(),
  dest_surl: z.string(),
  filesize: z.number().nullish(),
  start_time: time,
  finish_time: time,
  tx_duration: z.number().nullish(),
  reason: z.string().nullish(),
  recoverable: z.boolean().nullish().catch(null),
});
const jobStatus = z.object({
  job_id: z.string(),
  job_state: z.string(),
  job_type: z.string().nullish(),
  reason: z.string().nullish(),
  files: z.array(fileStatus),
});
const noSuchJob = z.object({ job_id: z.string(), http_status: z.string().startsWith('404') });

export type FileStatus = z.infer<typeof fileStatus>;
export type JobStatus = z.infer<typeof jobStatus>;
/** By job id. Null for a job that the server does not know. */
export type Statuses = Map<string, JobStatus | null>;

const FIELDS = Object.keys(fileStatus.shape).join(',');

/** Asks after many jobs a request. Those that have left the live tables are looked for in the archive. */
export async function readJobs(server: Server, ids: readonly string[]): Promise<Statuses> {
  const statuses: Statuses = new Map();
  for (const some of inRequests(ids)) {
    for (const job of await server.persist((client) => read(client, `/jobs/${some.join(',')}?files=${FIELDS}`))) {
      statuses.set(job.job_id, job);
    }
  }
  for (const id of ids.filter((each) => !statuses.has(each))) {
    const [archived = null] = await server.persist((client) => read(client, `/archive/${id}`));
    statuses.set(id, archived);
  }
  return statuses;
}

export const inRequests = (ids: readonly string[]): string[][] =>
  Array.from({ length: Math.ceil(ids.length / IDS_PER_REQUEST) }, (_, index) =>
    ids.slice(index * IDS_PER_REQUEST, (index + 1) * IDS_PER_REQUEST),
  );

/** For a `catch`: a request about jobs that do not exist has no entries. */
export function noJobs(error: unknown): never[] {
  if (asTransferError(error).kind !== 'missing') throw error;
  return [];
}

async function read(client: FtsClient, path: string): Promise<JobStatus[]> {
  const entries = [await client.request('GET', path).catch(noJobs)].flat();
  return entries.flatMap((entry) => {
    if (noSuchJob.safeParse(entry).success) return [];
    const { data } = jobStatus.safeParse(entry);
    if (data) return data;
    const status = (entry as { http_status?: unknown } | null)?.http_status;
    const isError = typeof status === 'string' && /^[45]\d\d[\w ]*$/.test(status);
    throw new TransferError('transient', isError ? `FTS answered ${status} for a job` : 'FTS did not describe a job');
  });
}
