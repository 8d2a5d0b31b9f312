// What FTS checks around a copy. The test servers share this machine's file system, so the double looks at files, and
// removes them, directly; only the data goes through GridFTP.
import { createHash } from 'node:crypto';
import { readFile, rm, stat } from 'node:fs/promises';
import { pathOf } from '../../../agent/location.js';
import type { FtsFile, Job } from './model.js';

export interface Failure {
  reason: string;
  recoverable: boolean;
}

/** Loopback, and the hosts of the WAN lab. */
const REACHABLE = /^(gsi)?ftp:\/\/(localhost|127(\.\d+){3}|(src|dst)\.test)$/;

const lasting = (reason: string): Failure => ({ reason, recoverable: false });

export async function checkBefore(file: FtsFile, job: Job): Promise<Failure | null> {
  if (!REACHABLE.test(file.source_se)) return lasting('SOURCE [113] No route to host');
  if (!REACHABLE.test(file.dest_se)) return lasting('DESTINATION [113] No route to host');
  const [source, destination] = await Promise.all([look(file.source_surl), look(file.dest_surl)]);
  if (!source) return lasting('SOURCE [2] No such file or directory');
  if (source.isDirectory()) return lasting('SOURCE [21] Is a directory');
  file.filesize = source.size;
  const [algorithm, expected] = wanted(file);
  if ('bs'.includes(job.verify_checksum) && expected && expected !== (await checksum(file.source_surl, algorithm))) {
    return lasting('SOURCE [5] CHECKSUM MISMATCH User defined checksum and source checksum do not match');
  }
  if (destination?.isDirectory()) return lasting('DESTINATION [21] Is a directory');
  if (destination && !job.overwrite_flag)
    return lasting('DESTINATION [17] Destination file exists and overwrite is not enabled');
  await removeDestination(file);
  return null;
}

export async function checkAfter(file: FtsFile, job: Job): Promise<Failure | null> {
  if ((await look(file.dest_surl))?.size !== file.filesize) {
    return { reason: 'DESTINATION [22] Source and destination file size mismatch', recoverable: true };
  }
  const [algorithm, given] = wanted(file);
  const expected = job.verify_checksum === 'b' ? await checksum(file.source_surl, algorithm) : given;
  if ('bt'.includes(job.verify_checksum) && expected && expected !== (await checksum(file.dest_surl, algorithm))) {
    return {
      reason: 'TRANSFER [5] CHECKSUM MISMATCH Source and destination checksums do not match',
      recoverable: true,
    };
  }
  return null;
}

export const removeDestination = (file: FtsFile): Promise<void> => rm(pathOf(file.dest_surl)).catch(() => {});

const look = (url: string) => stat(pathOf(url)).catch(() => null);

/** `ALGORITHM:value`, or either alone. */
function wanted(file: FtsFile): [algorithm: string, value: string] {
  const [first = '', second] = (file.checksum ?? '').toLowerCase().split(':');
  const [algorithm, value = ''] = second !== undefined || /^(md5|adler32)$/.test(first) ? [first, second] : ['', first];
  return [algorithm || 'adler32', value === '' ? '' : value.padStart(8, '0')];
}

async function checksum(url: string, algorithm: string): Promise<string> {
  const bytes = await readFile(pathOf(url));
  if (algorithm !== 'adler32') return createHash(algorithm).update(bytes).digest('hex');
  let [low, high] = [1, 0];
  for (let index = 0; index < bytes.length; index++) {
    low = (low + (bytes[index] ?? 0)) % 65_521;
    high = (high + low) % 65_521;
  }
  return (high * 65_536 + low).toString(16).padStart(8, '0');
}
