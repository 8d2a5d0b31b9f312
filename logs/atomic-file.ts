import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ignoring } from './system-error.js';

/** Replaces a file so that a reader, or a crash, finds the old text or the new and never a part. Makes the folder. */
export async function writeFileAtomically(path: string, text: string | (string | Uint8Array)[]): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    await writeFile(draft, text);
    await publishFile(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** Gives a finished file its final name, on the same file system, in a way that outlasts a power cut. */
export async function publishFile(draft: string, path: string): Promise<void> {
  await flush(draft);
  await rename(draft, path);
  // Some network file systems cannot flush a folder.
  await flush(dirname(path)).catch(ignoring('EINVAL', 'ENOTSUP', 'EPERM'));
}

async function flush(path: string): Promise<void> {
  const file = await open(path);
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}
