import { resolve } from 'node:path';
import type { Knowledge } from '../../offline/knowledge.js';
import type { TunerFactory } from '../../online/tuners/policy.js';
import { xfertuneTuner } from '../../online/tuners/xfertune.js';
import { toLocation } from '../location.js';
import { withKnowledge } from '../remote/with-knowledge.js';
import { RateCap } from './cap/rate-cap.js';
import { tunerUnder } from './cap/tuner-under.js';
import { createFlows, type TunedPlan } from './flow/create-flows.js';
import { planFlows } from './flow/plan-flows.js';
import { finishFolders, makeFolders, warnOfEmptyFolders } from './folders.js';
import { Journal, journalPath } from './journal/journal.js';
import { removeLeftovers, resume } from './journal/resume.js';
import type { Overseer } from './overseer.js';
import { type Pair, plan } from './plan/plan.js';
import { Routes } from './plan/routes.js';
import { readTransferList } from './plan/transfer-list.js';
import { statusPath } from './progress/status.js';
import type { Publisher } from './publisher.js';
import { Reporter } from './reporter.js';
import type { Route } from './route.js';
import { leaveService, reattach, recallLeftovers } from './service/reattach.js';
import { Receipts } from './service/receipts.js';
import { resolveSettings, type Settings } from './settings.js';
import type { CopyOptions, CopyResult } from './types.js';
import { Verifier } from './verifier.js';

type Request = Overseer | { pairs: Pair | AsyncIterable<Pair>; command: string[] };

/**
 * Copies files, tuning as it goes. It resolves even when files fail: the copy is whole only if `failed` is empty, and
 * otherwise the same call finishes the job. It rejects with an InputError, before anything has moved, for bad input.
 */
export const copy = (options: CopyOptions): Promise<CopyResult> =>
  copyWith((_, evidence) => xfertuneTuner(evidence), options);

/** The same under any tuner, which is how the benchmarks run rivals. */
export async function copyWith(tunerFor: TunerFactory, options: CopyOptions): Promise<CopyResult> {
  const settings = resolveSettings(options);
  const request = requestOf(options);
  return withKnowledge({ ...settings, makesRecords: true }, ({ knowledge, ...ofSite }) =>
    runCopy(request, { ...settings, ...ofSite }, knowledge, tunerFor),
  );
}

/** The copy itself, for a caller that has settled the settings and loaded the knowledge. */
export async function runCopy(
  request: Request,
  settings: Settings,
  knowledge: Knowledge,
  tunerFor: TunerFactory,
): Promise<CopyResult> {
  const reporter = new Reporter(settings);
  const cap = settings.maxMbps === undefined ? undefined : new RateCap(settings.maxMbps);
  const flowsOf = (route: Route): TunedPlan[] =>
    planFlows(route, knowledge, settings).map((flow) => {
      const uncapped = () => tunerFor(flow.query, flow.evidence);
      return { ...flow, tuner: cap ? tunerUnder(cap, uncapped, flow.evidence) : uncapped() };
    });
  const routes = new Routes(settings, knowledge, cap);
  const interrupt = (): void => routes.stop('interrupted');
  if (settings.signal?.aborted) interrupt();
  settings.signal?.addEventListener('abort', interrupt);

  let journal: Journal | undefined;
  let result: CopyResult | undefined;
  try {
    await plan(request.pairs, routes);
    if (!settings.dryRun)
      journal = await Journal.open(journalPath(settings.home, request.command), (why) => routes.stop(why));
    if (journal) await move(routes.all, journal, flowsOf, settings, reporter, request);
    else preview(routes.all, flowsOf, reporter);
    result = reporter.result(routes.all);
    return result;
  } finally {
    settings.signal?.removeEventListener('abort', interrupt);
    await Promise.all([routes.close(), reporter.close()]);
    cap?.close();
    await journal?.close({ finished: result?.failed.length === 0 && !settings.keepsJournal });
  }
}

/** `command` is what makes two runs the same copy. A list goes by its path, so that mending a line keeps the progress. */
function requestOf(options: CopyOptions): Request {
  if ('list' in options)
    return { pairs: readTransferList(options.list, options.onWarning), command: [resolve(options.list)] };
  const pair: [string, string] = [toLocation(options.source), toLocation(options.destination)];
  return { pairs: pair, command: pair };
}

async function move(
  routes: Route[],
  journal: Journal,
  flowsOf: (route: Route) => TunedPlan[],
  settings: Settings,
  reporter: Reporter,
  request: Request,
): Promise<void> {
  const overseer = 'onStart' in request ? request : undefined;
  const warn = (message: string): void => reporter.warn(message);
  const publishers = new Map<Route, Publisher>();
  for (const route of routes)
    publishers.set(route, await prepare(route, journal, settings.verify === 'checksum', warn));
  await removeLeftovers(routes, journal);
  await recallLeftovers(routes, journal);
  // An overseer follows the progress itself, and one step's time left would not be that of the whole.
  reporter.begin(routes, overseer ? undefined : statusPath(settings.home, request.command));
  for (const [route, publisher] of publishers) {
    const shared = { route, journal, publisher, stallSeconds: settings.stallSeconds };
    const flows = createFlows(flowsOf(route), shared, reporter, overseer);
    overseer?.onStart(route, journal, flows);
    reporter.follow(route, flows);
    await Promise.all(flows.map((flow) => flow.run()));
    if (!route.patience.signal.aborted) await route.cap?.payUp();
    if (route.service) await leaveService(route, settings.signal?.aborted === true, warn);
    else await finishFolders(route);
  }
}

/** Readies the destination, and takes over what earlier runs did. */
async function prepare(
  route: Route,
  journal: Journal,
  byChecksum: boolean,
  warn: (message: string) => void,
): Promise<Publisher> {
  if (route.service) {
    const receipts = new Receipts(journal, byChecksum);
    warnOfEmptyFolders(route, warn);
    await reattach(route, journal, receipts);
    return receipts;
  }
  const verifier = new Verifier(route, journal, byChecksum);
  await makeFolders(route);
  await resume(route, journal, verifier);
  return verifier;
}

function preview(routes: Route[], flowsOf: (route: Route) => TunedPlan[], reporter: Reporter): void {
  reporter.begin(routes);
  for (const { tuner, label } of routes.flatMap(flowsOf)) {
    const { setting, reason } = tuner.start();
    reporter.decided(setting, label + reason);
  }
}
