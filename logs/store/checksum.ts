// Stored Parquet files are named NUMBER-CHECKSUM.parquet, since Parquet itself would not notice a changed byte.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { InputError } from '../input-error.js';
import { ignoring } from '../system-error.js';
import { damaged, explainHomeError } from './errors.js';

export const RECOVERY = 'Restore it from a backup; or delete it and run `xfertune ingest` on your logs again';

/** Call it before a file's rows are read. */
export async function verifyChecksum(path: string, recovery = RECOVERY): Promise<void> {
  const checksum = await checksumOf(path).catch(ignoring('ENOENT')).catch(explainHomeError);
  if (!checksum) throw new InputError(`${path} is missing. ${recovery}.`);
  if (!path.endsWith(`-${checksum}.parquet`)) throw damaged(path, 'it does not match its checksum', recovery);
}

export async function checksumOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const bytes of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(bytes);
  return hash.digest('hex').slice(0, 16);
}

/** A short digest of plain data. */
export const checksumOfData = (data: unknown): string =>
  createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 16);
