import { hash, randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Opens an htpasswd file that has no name, so that nothing can swap it and a kill leaves nothing behind. Undefined if
 * none can be made. Against such a file rclone checks a call with one hash, and otherwise with a thousand, which is a
 * third of its work on a small file. A random password needs no slow hash.
 */
export function openPasswordFile(user: string, password: string): number | undefined {
  const path = join(tmpdir(), `xfertune-${randomUUID()}`);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'wx', 0o600);
    unlinkSync(path);
    writeFileSync(descriptor, `${user}:{SHA}${hash('sha1', password, 'base64')}\n`);
    return descriptor;
  } catch {
    if (descriptor !== undefined) closeSync(descriptor);
    return undefined;
  }
}
