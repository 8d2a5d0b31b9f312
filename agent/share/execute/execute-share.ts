import { InputError } from '../../../logs/input-error.js';
import { type ShareProblem, schedule } from '../../../online/share/schedule.js';
import { xfertuneTuner } from '../../../online/tuners/xfertune.js';
import { runCopy } from '../../copy/copy.js';
import { Journal, journalPath } from '../../copy/journal/journal.js';
import { resolveSettings } from '../../copy/settings.js';
import type { CopyControls, CopyProgress } from '../../copy/types.js';
import { messageOf } from '../../message-of.js';
import { withKnowledge } from '../../remote/with-knowledge.js';
import { SHARE_LIMITS, type WrittenRequest } from '../requests.js';
import { type Execution, executionOf, notCopied } from './execution.js';
import { LiveShares, type Turn } from './live-shares.js';
import { transfersOf } from './pairs.js';
import { refuseOverlaps } from './refuse-overlaps.js';
import { type Controls, runTransfers } from './run-transfers.js';

export interface ShareControls extends Omit<CopyControls, 'onProgress' | 'onDecision'> {
  onTurn?: (turn: Turn) => void;
  onProgress?: (id: string, progress: CopyProgress) => void;
}

/**
 * Copies every request, each held to its share. Like `copy`, it resolves even when files fail, the same call finishes
 * the job, and it rejects bad input before anything has moved.
 */
export async function executeShare(
  problem: ShareProblem & { requests: WrittenRequest[] },
  { onTurn, onProgress, ...controls }: ShareControls,
): Promise<Execution> {
  await checkFeasible(problem);
  const given = resolveSettings(controls);
  const { home, signal, onWarning } = given;
  const transfers = transfersOf(problem.network, problem.requests, controls.tool);
  await refuseOverlaps(transfers, given);
  const shares = new LiveShares(problem, (message) => onWarning?.(message));

  const ran = await withKnowledge({ ...controls, home, makesRecords: true }, ({ knowledge, ...ofSite }) => {
    const copy: Controls['copy'] = ({ request: { id }, pair }, maxMbps, signal) => {
      const settings = resolveSettings({
        ...controls,
        maxMbps,
        signal,
        keepsJournal: true,
        onProgress: onProgress && ((progress) => onProgress(id, progress)),
        onWarning: (message) => onWarning?.(`${id}: ${message}`),
      });
      const request = { pairs: pair, command: pair };
      return runCopy(request, { ...settings, ...ofSite }, knowledge, (_, evidence) => xfertuneTuner(evidence)).catch(
        (error) => notCopied(pair[0], messageOf(error)),
      );
    };
    return runTransfers(transfers, shares, { copy, signal, onTurn, onWarning });
  });
  const execution = executionOf(transfers, ran, shares.turns, signal?.aborted === true);
  // Until now, the journals of finished requests kept a second run from copying them again.
  if (execution.failed.length === 0) for (const { pair } of transfers) await forgetCopy(home, pair);
  return execution;
}

async function checkFeasible(problem: ShareProblem): Promise<void> {
  const { routing = 'fixed', requests } = problem;
  if (routing !== 'fixed') {
    throw new InputError(
      `--execute supports only --routing fixed, not ${routing}, since a copy cannot choose its route. Give each request the route that its packets take`,
    );
  }
  if (requests.length > SHARE_LIMITS.executedRequests) {
    throw new InputError(
      `--execute takes at most ${SHARE_LIMITS.executedRequests} requests, but got ${requests.length}`,
    );
  }
  await schedule({ ...problem, routing, compact: true });
}

/** A journal that another process has opened meanwhile is that one's to remove. */
async function forgetCopy(home: string, pair: string[]): Promise<void> {
  const journal = await Journal.open(journalPath(home, pair), () => {}).catch(() => undefined);
  await journal?.close({ finished: true });
}
