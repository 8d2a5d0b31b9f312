import { randomBytes } from 'node:crypto';
import { InputError } from '../../logs/input-error.js';
import { openBatchLog } from '../../logs/store/batch-log.js';
import { loadKnowledge } from '../../offline/knowledge-file.js';
import type { Trial } from '../../online/calibration.js';
import { checkNumbers } from '../check-numbers.js';
import { now } from '../copy/clock.js';
import { planFlows } from '../copy/flow/plan-flows.js';
import { plan } from '../copy/plan/plan.js';
import { Routes } from '../copy/plan/routes.js';
import type { Route } from '../copy/route.js';
import { resolveSettings } from '../copy/settings.js';
import { asTransferError } from '../drivers/transfer-error.js';
import { asFolder, displayed, toLocation } from '../location.js';
import type { PathOptions } from '../path-options.js';
import { redact, secretsIn } from '../secrets.js';
import { Sampler } from './sampler.js';
import { ScratchFolder } from './scratch-folder.js';

const MOST_FAILURES_IN_A_ROW = 3;

export interface CalibrateOptions extends PathOptions {
  /** Files like those that will be copied. They are only read. */
  source: string;
  /** A folder. It is left as it was found. */
  destination: string;
  budgetSeconds: number;
  toolFlags?: readonly string[];
  signal?: AbortSignal;
  onTrial?: (trial: Trial) => void;
}

export interface CalibrateResult {
  added: number;
  /** Why it ended early, or what it could not clear away. */
  errors: string[];
}

/** Measures the most informative settings between two places until the time is up, and records them as history. */
export async function calibrate(options: CalibrateOptions): Promise<CalibrateResult> {
  checkNumbers(options);
  const deadline = now() + options.budgetSeconds;
  const settings = resolveSettings(options);
  const source = toLocation(options.source);
  const folder = `${asFolder(toLocation(options.destination))}.xfertune-calibration-${randomBytes(4).toString('hex')}/`;
  const knowledge = await loadKnowledge(settings.home);
  const routes = new Routes(settings, knowledge);
  const log = openBatchLog(settings.home);
  const errors: string[] = [];
  let added = 0;
  let scratch: ScratchFolder | undefined;

  // Once files have been written, the connections must outlive an interruption, to clear them away.
  const interruptPlanning = (): void => void (scratch ?? routes.stop('interrupted'));
  options.signal?.addEventListener('abort', interruptPlanning);
  try {
    await plan([source, folder], routes);
    const route = await routes.between(source, folder);
    const flows = planFlows(route, knowledge, settings).filter(({ files }) =>
      files.some((file) => file.expectedSize > 0),
    );
    if (flows.length === 0) throw nothingToMeasure(route, source);
    const targets = new ScratchFolder(route, folder);
    scratch = targets;
    await targets.make();
    const samplers = flows.map((flow) => new Sampler(route, flow, targets, options.budgetSeconds / flows.length));

    for (let turn = 0, failures = 0; !options.signal?.aborted; turn++) {
      const sampler = samplers[turn % samplers.length];
      if (!sampler || now() + sampler.trialSeconds > deadline) break;
      try {
        const record = await sampler.sample(deadline, options.signal);
        failures = 0;
        if (!record) continue;
        await log.append(record);
        added++;
        options.onTrial?.({ setting: record, throughputMbps: record.throughputMbps });
      } catch (error) {
        if (asTransferError(error).kind === 'fatal' || ++failures >= MOST_FAILURES_IN_A_ROW) throw error;
      }
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    errors.push(asTransferError(error).message);
  } finally {
    options.signal?.removeEventListener('abort', interruptPlanning);
    await scratch?.remove().catch((error) => errors.push(`Cannot remove ${displayed(folder)}: ${error.message}`));
    await Promise.all([routes.close(), log.close()]);
  }
  const secrets = secretsIn([source, folder], settings.toolFlags);
  return { added, errors: errors.map((error) => redact(error, secrets)) };
}

function nothingToMeasure(route: Route, source: string): Error {
  const error = route.failures[0]?.error ?? route.files.find((file) => file.error)?.error;
  return error
    ? new Error(`${displayed(source)}: ${error}`)
    : new InputError(`${displayed(source)} holds no data to measure with`);
}
