import { buildJob, clampPriority } from './build-job.js';
import { ftsTime, HttpError, isOver, type Job } from './model.js';
import { type Answer, type Call, jsonOf, type Route } from './route.js';
import { checkSubmission } from './submission.js';
import { fileView, jobView, only, statusLine } from './views.js';

export const JOB_ROUTES: Route[] = [
  [/^(?:POST|PUT) \/jobs$/, submit],
  [/^GET \/jobs$/, list],
  [/^DELETE \/jobs\/(?:all|vo\/[^/]+)$/, forRootOnly],
  [/^GET \/jobs\/([^/]+)$/, (call, ids) => eachJob(call, ids, (job) => withFiles(job, call.query.get('files')))],
  [/^DELETE \/jobs\/([^/]+)$/, (call, ids) => eachJob(call, ids, (job) => cancelJob(call, job))],
  [/^POST \/jobs\/([^/]+)$/, (call, ids) => eachJob(call, ids, (job) => reprioritize(call, job))],
  [/^GET \/jobs\/([^/]+)\/files$/, (call, id) => ({ json: jobNamed(call, id).files.map(fileView) })],
  [
    /^GET \/jobs\/([^/]+)\/files\/(\d+)\/retries$/,
    (call, id, file) => ({ json: filesNamed(jobNamed(call, id), file)[0]?.hidden.retries }),
  ],
  [/^DELETE \/jobs\/([^/]+)\/files\/([\d,]+)$/, cancelFiles],
  [/^GET \/archive\/([^/]+)$/, archived],
];

const HOUR_MS = 3_600_000;

function submit(call: Call): Answer {
  const { service, user } = call;
  if (
    user.method === 'certificate' &&
    (service.delegations.get(user.delegation_id)?.expires ?? 0) < Date.now() + HOUR_MS
  ) {
    throw new HttpError(419, 'No delegated credentials with at least one hour left');
  }
  const job = buildJob(checkSubmission(jsonOf(call), user), user);
  if (service.jobs.has(job.job_id)) throw new HttpError(409, 'The sid provided by the user is duplicated');
  if (service.duplicateCheck) {
    const inFlight = [...service.jobs.values()].flatMap(({ files }) => files.filter((file) => !isOver(file)));
    const taken = new Set(inFlight.map(({ dest_surl }) => dest_surl));
    if (job.files.some(({ dest_surl }) => taken.has(dest_surl))) throw new HttpError(409, 'The destination is in use');
  }
  service.jobs.set(job.job_id, job);
  return { json: { job_id: job.job_id } };
}

/** With `limit`, the real server takes no notice of `time_window`. */
function list({ service, user, query }: Call): Answer {
  const [states, window, limit] = [
    query.get('state_in')?.split(','),
    query.get('time_window'),
    Number(query.get('limit')),
  ];
  if (!(limit >= 0 && limit <= 500)) throw new HttpError(400, 'The limit must be positive and at most 500');
  if ((query.get('dlg_id') ?? user.delegation_id) !== user.delegation_id)
    throw new HttpError(403, 'Not your delegation id');
  const [, hours, minutes = 0] = /^(\d+)(?::(\d+))?$/.exec(window ?? '') ?? [];
  const since = hours && ftsTime(Date.now() - (Number(hours) + Number(minutes) / 60) * HOUR_MS);
  const isInTime = ({ job_finished }: Job): boolean => {
    if (states && limit > 0) return true;
    return states && since ? job_finished !== null && job_finished >= since : job_finished === null;
  };
  const filters = {
    source_se: 'source_se',
    dest_se: 'dest_se',
    vo_name: 'vo_name',
    user_dn: 'user_dn',
    dlg_id: 'cred_id',
  } as const;
  const jobs = [...service.jobs.values()]
    .filter((job) => user.vos.includes(job.vo_name) && isInTime(job) && (states?.includes(job.job_state) ?? true))
    .filter((job) =>
      Object.entries(filters).every(([name, field]) => !query.has(name) || query.get(name) === job[field]),
    );
  return {
    json: (limit > 0 ? jobs.reverse().slice(0, limit) : jobs).map((job) => only(query.get('fields'), jobView(job))),
  };
}

function forRootOnly(): never {
  throw new HttpError(403, 'Only root may cancel all jobs');
}

/** One id gives an object; several give an array, and 207 if any of them failed. */
function eachJob(call: Call, ids: string, act: (job: Job) => object): Answer {
  let status = 200;
  const entries = ids.split(',').map((job_id) => {
    try {
      return { http_status: '200 Ok', ...act(jobNamed(call, job_id)) };
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      status = error.status;
      return { job_id, http_status: statusLine(status), http_message: error.message };
    }
  });
  return entries.length === 1 ? { status, json: entries[0] } : { status: status === 200 ? 200 : 207, json: entries };
}

function jobNamed({ service, user }: Call, id: string, jobs = service.jobs): Job {
  const job = jobs.get(id);
  if (!job) throw new HttpError(404, `No job with the id "${id}" has been found`);
  if (!user.vos.includes(job.vo_name)) throw new HttpError(403, `Not enough permissions to check the job "${id}"`);
  return job;
}

function filesNamed(job: Job, ids: string): Job['files'] {
  const files = job.files.filter(({ file_id }) => ids.split(',').includes(String(file_id)));
  if (files.length === 0) throw new HttpError(404, `No file with the id ${ids} in this job`);
  return files;
}

const withFiles = (job: Job, fields: string | null): object =>
  fields ? { ...jobView(job), files: job.files.map((file) => only(fields, fileView(file))) } : jobView(job);

function cancelJob({ service }: Call, job: Job): object {
  if (job.job_finished)
    return { ...jobView(job), http_status: statusLine(304), http_message: 'The job is in a terminal state' };
  Object.assign(job, { cancel_job: true, reason: 'Job canceled by the user' });
  service.cancel(job, job.files, 'Job canceled by the user');
  return jobView(job);
}

function cancelFiles(call: Call, id: string, fileIds: string): Answer {
  const job = jobNamed(call, id);
  if (job.job_type !== 'N') throw new HttpError(400, 'Reuse, multihop and replica jobs must be cancelled whole');
  const files = filesNamed(job, fileIds);
  call.service.cancel(job, files, 'File canceled by the user');
  const states = files.map(({ file_state }) => file_state);
  return { json: states.length === 1 ? states[0] : states };
}

function reprioritize(call: Call, job: Job): object {
  const priority = (jsonOf(call) as { params?: { priority?: number } } | null)?.params?.priority;
  if (typeof priority !== 'number') throw new HttpError(400, 'Only the priority can be changed');
  job.priority = clampPriority(priority);
  return jobView(job);
}

function archived(call: Call, id: string): Answer {
  const job = jobNamed(call, id, call.service.archived);
  return { json: { ...jobView(job), files: job.files.map(fileView) } };
}
