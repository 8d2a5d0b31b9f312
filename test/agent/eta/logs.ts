import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rucioTable } from '../../../bench/eta/queue-simulation.js';
import { ingest } from '../../../index.js';
import { batchLogLine } from '../../../logs/store/batch-log.js';
import { scratchFolder } from '../../support/scratch.js';

export function logFile(text, name = 'log') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

export const nativeLog = (records) => logFile(records.map(batchLogLine).join(''));

export const rucioLog = (files) => logFile(rucioTable(files));

export async function homeWith(log) {
  const home = scratchFolder();
  await ingest([log], { home });
  return home;
}
