import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { writeFileAtomically } from '../../logs/atomic-file.js';
import { InputError } from '../../logs/input-error.js';
import { causeOf, isSystemError } from '../../logs/system-error.js';
import { gatherReport, type ReportOptions } from './gather/gather.js';
import { pageOf } from './page/page.js';

export interface WrittenReport {
  /** The absolute path of the file, and its size. */
  out: string;
  bytes: number;
  paths: number;
  copies: number;
}

/** Replaces a file with the report of a home. A reader, or a failure, finds the old report or the new one, whole. */
export async function writeReport(options: ReportOptions & { out: string }): Promise<WrittenReport> {
  const out = resolve(options.out);
  // A rename would replace a device such as /dev/stdout, not write to it.
  const existing = await stat(out).catch(() => null);
  if (options.out.endsWith('/') || (existing && !existing.isFile())) {
    throw new InputError(`Cannot write the report to ${out}: expected a file, such as report.html`);
  }
  const report = await gatherReport(options);
  const page = await pageOf(report);
  await writeFileAtomically(out, page).catch((error) => {
    if (!isSystemError(error)) throw error;
    throw new InputError(`Cannot write the report to ${out}: ${causeOf(error)}`, { cause: error });
  });
  return { out, bytes: Buffer.byteLength(page), paths: report.paths.length, copies: report.copies.length };
}
