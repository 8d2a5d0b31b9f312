import { createHash, randomUUID } from 'node:crypto';
import { type FtsFile, ftsTime, type Job, type User } from './model.js';
import { type Submission, storageOf } from './submission.js';

export const BASE_ID = '01874efb-4735-4595-bc9c-591aef8240c9';
const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };
const PROTOCOL_SWITCHES = [
  'timeout',
  'buffer_size',
  'strict_copy',
  'disable_cleanup',
  'ipv4',
  'ipv6',
  's3alternate',
] as const;
let lastFileId = 0;

export function buildJob(submission: Submission, user: User): Job {
  const { params } = submission;
  const vo_name = user.vos[0] ?? '';
  const job_id =
    params.id_generator === 'deterministic' ? uuid5(uuid5(BASE_ID, vo_name), params.sid ?? '') : randomUUID();
  const files = buildFiles(submission, job_id);
  const common = (key: 'source_se' | 'dest_se') =>
    files.every((file) => file[key] === files[0]?.[key]) ? files[0]?.[key] : null;
  const streams = params.nostreams || (PROTOCOL_SWITCHES.some((key) => params[key]) ? 1 : 0);
  const internal = Object.entries({
    nostreams: params.nostreams,
    timeout: params.timeout,
    buffersize: params.buffer_size,
  });
  const label = params.job_metadata;
  const [, queueLimit, unit = 'h'] = /(\d+)(\D)?/.exec(String(params.max_time_in_queue ?? 0)) ?? [];
  return {
    job_id,
    job_state: 'SUBMITTED',
    job_type: params.reuse ? 'Y' : params.multihop ? 'H' : files.length > submission.files.length ? 'R' : 'N',
    source_se: common('source_se') ?? null,
    dest_se: common('dest_se') ?? null,
    submit_time: ftsTime(),
    job_finished: null,
    reason: null,
    priority: clampPriority(params.priority ?? 3),
    retry: params.retry ?? 0,
    retry_delay: params.retry_delay ?? 0,
    overwrite_flag: params.overwrite ?? false,
    verify_checksum: checksumMode(submission),
    internal_job_params: internal.flatMap(([key, value]) => (value ? `${key}:${value}` : [])).join() || null,
    job_metadata: { ...(typeof label === 'string' ? { label } : (label as object)), auth_method: user.method },
    user_dn: user.user_dn,
    vo_name,
    cred_id: user.delegation_id,
    cancel_job: false,
    files,
    hidden: {
      submitted: Date.now(),
      queueLimitMs: 1000 * Number(queueLimit) * (UNIT_SECONDS[unit] ?? 0),
      streams,
      timeoutSeconds: params.timeout ?? 0,
      cleansUp: !params.disable_cleanup,
    },
  };
}

export const clampPriority = (priority: number): number => Math.min(5, Math.max(1, priority));

export function uuid5(namespace: string, name: string): string {
  const bytes = createHash('sha1').update(namespace.replaceAll('-', ''), 'hex').update(name).digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return bytes.toString('hex', 0, 16).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function checksumMode({ files, params: { verify_checksum } }: Submission): string {
  if (typeof verify_checksum === 'string') return verify_checksum.charAt(0);
  return verify_checksum ? 'b' : files.some(({ checksum }) => checksum) ? 't' : 'n';
}

function buildFiles({ files, params }: Submission, job_id: string): FtsFile[] {
  return files.flatMap(({ sources, destinations: [dest_surl = ''], ...file }, file_index) =>
    sources.map((source_surl, replica) => ({
      file_id: ++lastFileId,
      file_index,
      job_id,
      file_state: replica > 0 || (params.multihop && file_index > 0) ? 'NOT_USED' : 'SUBMITTED',
      source_surl,
      dest_surl,
      source_se: storageOf(source_surl),
      dest_se: storageOf(dest_surl),
      filesize: null,
      user_filesize: file.filesize ?? 0,
      checksum: file.checksum ?? null,
      file_metadata: file.metadata ?? null,
      activity: file.activity ?? 'default',
      throughput: null,
      tx_duration: null,
      start_time: null,
      finish_time: null,
      internal_file_params: null,
      reason: null,
      recoverable: null,
      retry: 0,
      hidden: { notBefore: 0, retries: [] },
    })),
  );
}
