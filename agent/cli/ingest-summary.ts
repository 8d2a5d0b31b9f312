import type { IngestResult } from '../../logs/ingest.js';
import { counted } from '../../online/wording.js';
import type { FtsIngestResult } from '../ingest-fts.js';
import type { SourceResult } from '../site/sources.js';
import { tell } from './output.js';

export function describeIngest(result: IngestResult & Partial<FtsIngestResult>): string {
  const { added, duplicates, updated, rejected, skipped, jobs, ownJobs = 0 } = result;
  return [
    jobs !== undefined && `Pulled ${counted(jobs, 'job')}.`,
    ownJobs > 0 && `Left out ${counted(ownJobs, 'job')} that "xfertune copy" has logged here.`,
    `Added ${counted(added, 'record')}; ${duplicates} already stored, ${rejected} rejected.`,
    updated > 0 && `Updated ${counted(updated, 'stored record')}.`,
    skipped > 0 && `Skipped ${skipped} ${skipped === 1 ? 'entry' : 'entries'} with no finished transfer.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const describeSources = (results: SourceResult[]): string =>
  results.map((result) => `${result.source}: ${result.error ? 'Failed.' : describeIngest(result)}`).join('\n');

export function tellRejections({ rejected, rejections }: IngestResult): void {
  for (const { file, line, reason } of rejections) tell(`${file}, line ${line}: ${reason}`);
  if (rejections.length === 0 && rejected > 0) tell(`An earlier ingest reported the ${counted(rejected, 'bad row')}.`);
  else if (rejected > rejections.length) tell(`...and ${counted(rejected - rejections.length, 'more bad row')}`);
}
