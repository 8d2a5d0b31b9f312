import { sumOf } from '../../offline/statistics.js';
import { describeBytes, describeMbps } from '../../online/wording.js';
import type { CopyProgress } from '../copy/types.js';
import { executeShare, type ShareControls } from '../share/execute/execute-share.js';
import { type Execution, executedPeriods } from '../share/execute/execution.js';
import type { Turn } from '../share/execute/live-shares.js';
import { meanMbps, type Period, stepsOf } from '../share/timeline.js';
import { aligned, describeSeconds, figure } from '../text/figures.js';
import { describeResult, exitCodeOf, nameFailures } from './copy-summary.js';
import { keepHeapTight } from './heap.js';
import { interruptible } from './interruptible.js';
import { type GlobalOptions, print, tell } from './output.js';
import { openProgress } from './progress.js';

const MOST_SHARES_TOLD = 10;

/** `share --execute`, from the first word to the exit status. It gives the shares that the copies were held to. */
export async function executeAndReport(
  problem: Parameters<typeof executeShare>[0],
  options: Omit<ShareControls, 'onProgress'> & GlobalOptions,
): Promise<Period[]> {
  keepHeapTight();
  const display = openProgress();
  const say = (text: string): void => {
    display.clear();
    tell(text);
  };
  const moved = new Map<string, number>();
  const onProgress = (id: string, { bytes }: CopyProgress): void => {
    moved.set(id, bytes);
    display.show(`Copied ${describeBytes(sumOf([...moved.values()], (each) => each))}`);
  };
  const onTurn = (turn: Turn): void => say(describeTurn(turn));
  const execution = await interruptible((signal) =>
    executeShare(problem, { ...options, signal, onProgress, onTurn, onWarning: say }).finally(display.clear),
  );
  process.exitCode = exitCodeOf(execution);
  if (!options.json) nameFailures(execution);
  print(options, execution, describeExecution);
  return executedPeriods(execution);
}

function describeTurn({ startSeconds, rates }: Turn): string {
  const shares = Object.entries(rates).map(([id, mbps]) => `${id} ${describeMbps(mbps)}`);
  if (shares.length > MOST_SHARES_TOLD)
    shares.splice(MOST_SHARES_TOLD, Infinity, `and ${shares.length - MOST_SHARES_TOLD} more`);
  return `[${describeSeconds(startSeconds)}] Shares on fixed routes: ${shares.join(', ') || 'none until the next arrival'}`;
}

function describeExecution(execution: Execution): string {
  const periods = executedPeriods(execution);
  const rows = Object.entries(execution.copies).map(([id, { files, bytes, throughputMbps }]) => {
    const finish = execution.finishSeconds[id] ?? null;
    const rates = [meanMbps(stepsOf(id, periods)), throughputMbps].map((mbps) => figure(mbps, 3));
    return [id, String(files), describeBytes(bytes), ...rates, finish === null ? 'not whole' : describeSeconds(finish)];
  });
  const table = aligned([['Request', 'Files', 'Moved', 'Share, Mbps', 'Got, Mbps', 'Done'], ...rows]);
  return [...table, '', describeResult(execution)].join('\n');
}
