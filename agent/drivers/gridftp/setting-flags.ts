import type { Setting } from '../../../logs/record.js';

/** The depth is `-ppq`, which the tool's help omits. `-ppq 0` would mean ten, so off is no flag at all. */
export function settingFlags({ cc, p, pp }: Setting): string[] {
  return ['-fast', '-cc', String(cc), '-p', String(p), ...(pp > 0 ? ['-ppq', String(pp)] : [])];
}
