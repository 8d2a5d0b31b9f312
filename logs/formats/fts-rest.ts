// What the FTS3 REST service answers: jobs with their files, or files alone.
import type { FileTransfer } from '../file-transfer.js';
import { type JsonRow, readJsonRows } from '../input/json-rows.js';
import type { Numbered } from '../input/row.js';
import { checkPlausibleFile } from '../plausibility.js';
import { RowError } from '../row-error.js';
import { endpointIn, pathIn } from './endpoints.js';
import type { LogFormat } from './format.js';
import { queueTimeIn } from './queue-time.js';
import { readEach } from './read-each.js';

export const ftsListing: LogFormat = {
  description: 'an FTS3 REST listing of jobs or files, with file_state',
  detect({ hasKey, file, warn }) {
    if (!hasKey('file_state') && !hasKey('job_state')) return null;
    if (!hasKey('file_state')) warn(`${file} lists FTS3 jobs without their files; save /jobs/ID/files instead`);
    return (lines) => readEach(listedFiles(readJsonRows(lines, file)), fileOf, file);
  },
};

interface ListedFile {
  file: JsonRow;
  /** The file itself, where it is listed alone. */
  job: JsonRow;
}

async function* listedFiles(chunks: AsyncIterable<Numbered<JsonRow>[]>): AsyncGenerator<Numbered<ListedFile>[]> {
  for await (const entries of chunks) {
    yield entries.flatMap<Numbered<ListedFile>>(({ entry: job, ...place }) => {
      if (job instanceof RowError) return { ...place, entry: job };
      const files = job.children('files');
      return (files.length > 0 ? files : [job]).map((file) => ({ ...place, entry: { file, job } }));
    });
  }
}

function fileOf({ file, job }: ListedFile): FileTransfer | null {
  if (file.text('file_state').toUpperCase() !== 'FINISHED') return null;
  const start = file.time('start_time');
  const bytes = file.number('filesize') || (file.number('user_filesize') ?? file.number('filesize'));
  if (start === null || bytes === null) throw new RowError('expected start_time and filesize in a finished file');
  const parameters = file.text('internal_file_params') || job.text('internal_job_params');
  return checkPlausibleFile({
    start,
    end: endOf(file, start, bytes),
    queuedAt: queueTimeIn(job, 'submit_time'),
    source: endpointIn(file, 'source_se', 'source_surl') ?? endpointIn(job, 'source_se'),
    destination: endpointIn(file, 'dest_se', 'dest_surl') ?? endpointIn(job, 'dest_se'),
    loggedBy: null,
    tool: 'fts',
    name: pathIn(file.text('source_surl')) ?? (file.text('file_id') || null),
    job: file.text('job_id') || job.text('job_id') || null,
    user: job.text('user_dn') || job.text('vo_name') || null,
    bytes,
    p: Number(/nostreams:(\d+)/.exec(parameters)?.[1]) || null,
    bufferBytes: Number(/buffersize:(\d+)/.exec(parameters)?.[1]) || null,
  });
}

const BYTES_PER_MIB = 2 ** 20;

/** `tx_duration` and `throughput` (MiB/s) time the copy alone. `finish_time` is in whole seconds, and after the checksums. */
function endOf(file: JsonRow, start: number, bytes: number): number {
  const rate = (file.number('throughput') ?? 0) * BYTES_PER_MIB;
  const seconds = file.number('tx_duration') || (rate > 0 ? bytes / rate : 0);
  const end = seconds > 0 ? start + seconds * 1000 : file.time('finish_time');
  if (end === null) throw new RowError('expected tx_duration, throughput or finish_time in a finished file');
  return end;
}
