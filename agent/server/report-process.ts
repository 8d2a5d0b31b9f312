// The report takes seconds of processor time and much memory, so the server has a process of its own make it.
import { constants, setPriority } from 'node:os';
import { getOneMessage } from 'execa';
import { type ReportOptions, renderReport } from '../report/render.js';

setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
try {
  process.stdout.write(await renderReport((await getOneMessage()) as ReportOptions));
} catch (error) {
  process.stderr.write((error as Error).message);
  process.exitCode = 1;
}
