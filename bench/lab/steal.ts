import { readFileSync } from 'node:fs';
import { sumOf } from '../../offline/statistics.js';

/**
 * Gives a function for the share of processor time that the hypervisor has taken since. The emulated link runs on
 * those processors, so a run with more than a few percent is slower than it should be.
 */
export function watchSteal(): () => number {
  const before = ticks();
  return () => {
    const after = ticks();
    return (after.stolen - before.stolen) / (after.all - before.all);
  };
}

function ticks(): { all: number; stolen: number } {
  const fields = readFileSync('/proc/stat', 'utf8').split(/\s+/, 9).slice(1).map(Number);
  return { all: sumOf(fields, (count) => count), stolen: fields[7] ?? 0 };
}
