// What the server stores, under the names that its REST interface uses.

export interface User {
  user_dn: string;
  vos: string[];
  delegation_id: string;
  method: 'certificate' | 'oauth2' | 'unauthenticated';
  mayConfigure: boolean;
  /** Of a bearer token. */
  token?: string;
}

export interface FtsFile {
  file_id: number;
  file_index: number;
  job_id: string;
  file_state: string;
  source_surl: string;
  dest_surl: string;
  source_se: string;
  dest_se: string;
  filesize: number | null;
  user_filesize: number;
  checksum: string | null;
  file_metadata: unknown;
  activity: string;
  /** MiB/s. */
  throughput: number | null;
  tx_duration: number | null;
  start_time: string | null;
  finish_time: string | null;
  internal_file_params: string | null;
  reason: string | null;
  recoverable: boolean | null;
  retry: number;
  hidden: { notBefore: number; retries: { attempt: number; datetime: string; reason: string }[] };
}

export interface Job {
  job_id: string;
  job_state: string;
  job_type: 'N' | 'Y' | 'H' | 'R';
  source_se: string | null;
  dest_se: string | null;
  submit_time: string;
  job_finished: string | null;
  reason: string | null;
  priority: number;
  retry: number;
  retry_delay: number;
  overwrite_flag: boolean;
  verify_checksum: string;
  internal_job_params: string | null;
  job_metadata: Record<string, unknown>;
  user_dn: string;
  vo_name: string;
  cred_id: string;
  cancel_job: boolean;
  files: FtsFile[];
  hidden: { submitted: number; queueLimitMs: number; streams: number; timeoutSeconds: number; cleansUp: boolean };
}

export interface LinkConfig {
  symbolicname: string;
  source: string;
  destination: string;
  min_active: number;
  max_active: number;
  nostreams?: number;
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const isOver = ({ file_state }: FtsFile): boolean => ['FINISHED', 'FAILED', 'CANCELED'].includes(file_state);

/** UTC, in whole seconds, with no zone. */
export const ftsTime = (milliseconds = Date.now()): string => new Date(milliseconds).toISOString().slice(0, 19);
