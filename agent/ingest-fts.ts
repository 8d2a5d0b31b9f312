import { type IngestOptions, type IngestResult, ingestWithFeed } from '../logs/ingest.js';
import { InputError } from '../logs/input-error.js';
import { counted } from '../online/wording.js';
import { openFtsClient } from './drivers/fts/rest/client.js';
import { type ListedJob, listFinishedJobs, withTheirFiles } from './drivers/fts/rest/finished-jobs.js';
import { homeMark } from './drivers/fts/rest/home-mark.js';

export interface FtsIngestOptions extends IngestOptions {
  ftsEndpoint: string;
  /** How far back to look. By default a week, after which FTS3 usually moves a job to its archive. */
  ftsHours?: number;
  /** Where credentials and authorities are named. */
  env?: NodeJS.ProcessEnv;
}

export interface FtsIngestResult extends IngestResult {
  /** Jobs read from the endpoint. */
  jobs: number;
  /** Jobs left out because a copy has logged them in this home. */
  ownJobs: number;
}

const WEEK_HOURS = 7 * 24;
const MOST_HOURS = 366 * 24;

/** Adds the finished jobs of an FTS3 endpoint to the store, with any other logs. If the pull fails, nothing is added. */
export async function ingestFts(options: FtsIngestOptions, files: string[] = []): Promise<FtsIngestResult> {
  const { ftsEndpoint, ftsHours = WEEK_HOURS, onProgress, onWarning } = options;
  if (!Number.isInteger(ftsHours) || ftsHours < 1 || ftsHours > MOST_HOURS) {
    throw new InputError(`--fts-hours: expected a whole number from 1 to ${MOST_HOURS}, but got ${ftsHours}`);
  }
  const client = await openFtsClient({ endpoint: ftsEndpoint, env: options.env, delegates: false });
  try {
    const mark = homeMark(options.home);
    const listed = await listFinishedJobs(client, ftsHours);
    const wanted = listed.filter((job) => !isLoggedHere(job, mark)).map(({ job_id }) => job_id);
    const read: string[] = [];
    const lost: string[] = [];
    async function* lines(): AsyncGenerator<string> {
      for await (const job of withTheirFiles(client, wanted, (id) => lost.push(id))) {
        read.push(job.job_id);
        onProgress?.('Pulling jobs', read.length + lost.length, wanted.length);
        // Metadata may hold any keys, such as those that another format is told by.
        yield `${JSON.stringify({ ...job, job_metadata: undefined })}\n`;
      }
    }
    const result = await ingestWithFeed(files, { name: client.endpoint, lines: lines() }, options);
    if (lost.length > 0)
      onWarning?.(`FTS listed ${counted(lost.length, 'job')} that it then withheld, such as ${lost[0]}`);
    const rejections = result.rejections.map((each) =>
      each.file === client.endpoint ? { ...each, file: `${each.file}/jobs/${read[each.line - 1]}`, line: 1 } : each,
    );
    return { ...result, rejections, jobs: read.length, ownJobs: listed.length - wanted.length };
  } finally {
    await client.close();
  }
}

/** A mark of a form that this release does not know may be this home's. */
function isLoggedHere({ job_metadata }: ListedJob, ourMark: string): boolean {
  const mark = (job_metadata as { xfertune?: unknown } | null | undefined)?.xfertune;
  return typeof mark === 'string' ? mark === ourMark : Boolean(mark);
}
