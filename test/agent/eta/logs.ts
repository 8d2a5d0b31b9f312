import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ingest } from '../../../index.js';
import { batchLogLine } from '../../../logs/store/batch-log.js';
import { scratchFolder } from '../../support/scratch.js';

export function logFile(text, name = 'log') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

export const nativeLog = (records) => logFile(records.map(batchLogLine).join(''));

const iso = (time) => new Date(time).toISOString();

export const rucioLog = (files) =>
  logFile(
    [
      'id,rule_id,src_name,dst_name,bytes,created_at,started_at,transferred_at',
      ...files.map((file) =>
        [
          file.name,
          file.job,
          file.source,
          file.destination,
          file.bytes,
          ...[file.queuedAt, file.start, file.end].map(iso),
        ].join(),
      ),
      '',
    ].join('\n'),
  );

export async function homeWith(log) {
  const home = scratchFolder();
  await ingest([log], { home });
  return home;
}
