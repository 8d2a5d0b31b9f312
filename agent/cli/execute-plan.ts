import { resolve } from 'node:path';
import { describeLink, type Network } from '../../online/network/network.js';
import type { PlanRequest } from '../../online/plan/request.js';
import { counted, describeBytes } from '../../online/wording.js';
import { executePlan } from '../plan/execute/execute-plan.js';
import type { ExecuteOptions, ExecuteResult, Replanning } from '../plan/execute/types.js';
import { aligned, describeSeconds } from '../text/figures.js';
import { openDisplay } from './copy-display.js';
import { describeResult, exitCodeOf, nameFailures } from './copy-summary.js';
import { keepHeapTight } from './heap.js';
import { interruptible } from './interruptible.js';
import { type GlobalOptions, print, tell } from './output.js';

/** `plan --execute`: shows the work as it goes, prints the result and sets the exit status. */
export async function executeAndReport(
  file: string,
  network: Network,
  request: PlanRequest,
  options: Omit<ExecuteOptions, 'requestName'> & GlobalOptions,
): Promise<ExecuteResult> {
  keepHeapTight();
  const result = await interruptible(async (signal) => {
    const { listeners, clear } = await openDisplay();
    const onReplan = (replanning: Replanning): void => listeners.onWarning?.(describeReplanning(replanning));
    const requestName = file === '-' ? file : resolve(file);
    return executePlan(network, request, { ...options, ...listeners, onReplan, requestName, signal }).finally(clear);
  });
  process.exitCode = exitCodeOf(result);
  if (!options.json) nameFailures(result);
  for (const { path, error } of result.leftovers) tell(`Not cleaned up: ${path}: ${error}`);
  print(options, result, describeExecution);
  return result;
}

const describeReplanning = ({ atSeconds, reason, files, secondsLeft }: Replanning): string =>
  `[${describeSeconds(atSeconds)}] Planned again: ${reason}. Another way for ${counted(files, 'file')}; about ${describeSeconds(secondsLeft)} to go.`;

function describeExecution(result: ExecuteResult): string {
  const { links, makespanSeconds, replans } = result;
  if (links.length === 0) return describeResult(result);
  const rows = links.map((link) => [describeLink(link), String(link.files), describeBytes(link.bytes)]);
  const revisions = replans.length > 0 ? `, and was revised ${counted(replans.length, 'time')}` : '';
  return [
    ...aligned([['Link', 'Files', 'Moved'], ...rows]),
    '',
    `The plan was for ${describeSeconds(makespanSeconds)}${revisions}.`,
    describeResult(result),
  ].join('\n');
}
