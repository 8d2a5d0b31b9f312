import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts for the current test. Test servers run as `nobody`, so anyone may write to it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'xfertune-test-'));
  chmodSync(folder, 0o777);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
