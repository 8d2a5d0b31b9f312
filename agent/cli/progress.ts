import { describeSeconds } from '../text/figures.js';
import { tell } from './output.js';

const CLEAR_LINE = '\r\x1b[K';

export interface ProgressDisplay {
  /** Cheap enough to call for every piece of work. */
  show(step: string, done?: number, total?: number | null): void;
  /** Call it before printing anything else. */
  clear(): void;
}

/** On standard error: a line that redraws on a terminal, and a line now and then elsewhere. A short run shows nothing. */
export function openProgress(): ProgressDisplay {
  const redraws = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const began = performance.now();
  let dueAt = began + (redraws ? 500 : 3000);
  let isDrawn = false;
  return {
    show(step, done, total) {
      const now = performance.now();
      if (now < dueAt) return;
      // A log file gets fewer lines the longer the run.
      dueAt = now + (redraws ? 100 : Math.min(60_000, Math.max(5000, (now - began) / 2)));
      const share = done !== undefined && total ? `: ${Math.min(100, Math.floor((100 * done) / total))}%` : '';
      const line = `${step}${share} (${describeSeconds((now - began) / 1000)})`;
      if (!redraws) return tell(line);
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
      isDrawn = true;
    },
    clear() {
      if (isDrawn) process.stderr.write(CLEAR_LINE);
      isDrawn = false;
    },
  };
}
