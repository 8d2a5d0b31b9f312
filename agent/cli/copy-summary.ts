import { counted, describeBytes, describeMbps } from '../../online/wording.js';
import type { CopyResult } from '../copy/types.js';
import { describeSeconds } from '../text/figures.js';
import { EXIT, tell } from './output.js';

const MOST_NAMED_WHEN_INTERRUPTED = 20;

type Ending = Omit<CopyResult, 'planned' | 'decisions'>;

export const exitCodeOf = ({ interrupted, failed }: Ending): number =>
  interrupted ? EXIT.interrupted : failed.length > 0 ? EXIT.failed : EXIT.done;

export function nameFailures({ failed, interrupted }: Ending): void {
  const named = interrupted ? failed.slice(0, MOST_NAMED_WHEN_INTERRUPTED) : failed;
  for (const { path, error } of named) tell(`Not copied: ${path}: ${error}`);
  if (named.length < failed.length) tell(`...and ${failed.length - named.length} more, which --json lists.`);
}

export function describeResult({ files, bytes, seconds, throughputMbps, failed }: Ending): string {
  const moved = `Copied ${counted(files, 'file')}, ${describeBytes(bytes)}, in ${describeSeconds(seconds)} (${describeMbps(throughputMbps)}).`;
  return failed.length === 0
    ? moved
    : `${moved} ${failed.length} not copied: the same command moves only what is left.`;
}
