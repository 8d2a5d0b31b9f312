import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { resolveHome } from '../../../../logs/home.js';

/**
 * What a copy puts in its jobs as `job_metadata.xfertune`. It logs those jobs in its home as they run, so a pull into
 * that home leaves them out, and a pull into another takes them.
 */
export function homeMark(home?: string): string {
  return createHash('sha256')
    .update(realPathOf(resolveHome(home)))
    .digest('hex')
    .slice(0, 16);
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
