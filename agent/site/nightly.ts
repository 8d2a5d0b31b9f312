import { join } from 'node:path';
import { saveConfiguredAliases } from '../../logs/aliases.js';
import { resolveHome } from '../../logs/home.js';
import { acquireLock } from '../../logs/lock.js';
import { explainHomeError } from '../../logs/store/errors.js';
import { expireRecords, readmitRecords } from '../../logs/store/expire.js';
import { NO_HORIZON } from '../../logs/store/horizon.js';
import { type AnalysisSummary, analyze } from '../../offline/analyze.js';
import { DAY_MS } from '../../offline/route/transfers.js';
import { chooseModels, type ModelsChosen } from '../eta/choose-models.js';
import { messageOf } from '../message-of.js';
import type { Site } from './site.js';
import { ingestSources, type SourceResult } from './sources.js';

export interface NightlyOptions {
  home?: string;
  site?: Site;
  /** Milliseconds since the epoch. */
  now: number;
  onWarning?(message: string): void;
}

/** A step that is off, was not reached or failed has null. */
export interface NightlyResult {
  sources: SourceResult[];
  /** How many records retention deleted. */
  expired: number | null;
  analysis: Omit<AnalysisSummary, 'details'> | null;
  /** The backtest that picks each path's model for `eta`. */
  backtest: ModelsChosen | null;
  /** The file that was written. */
  report: string | null;
  /** The run succeeded if, and only if, this is empty. */
  errors: string[];
}

/** Ingests a site's sources, applies retention, analyses, backtests and writes the report, unless another run is under way. */
export async function nightly(options: NightlyOptions): Promise<NightlyResult> {
  const home = resolveHome(options.home);
  const result: NightlyResult = {
    sources: [],
    expired: null,
    analysis: null,
    backtest: null,
    report: null,
    errors: [],
  };
  const lock = await acquireLock(join(home, 'nightly.lock'), { waitSeconds: 0 }).catch(explainHomeError);
  if ('heldBy' in lock) return { ...result, errors: [`Process ${lock.heldBy} is already running this job on ${home}`] };
  await runSteps({ ...options, home }, result).finally(lock.release);
  return result;
}

async function runSteps(options: NightlyOptions & { home: string }, result: NightlyResult): Promise<void> {
  const { home, site, now, onWarning } = options;
  const attempt = <Value>(step: string, work: Promise<Value>): Promise<Value | null> =>
    work.catch((error) => {
      result.errors.push(`${step}: ${messageOf(error)}`);
      return null;
    });

  if (site) {
    const horizon = horizonOf(site, now);
    await saveConfiguredAliases(home, site.aliases);
    await readmitRecords(home, horizon);
    result.sources = await ingestSources(site, { home, onWarning });
    const failed = result.sources.filter(({ error }) => error);
    result.errors.push(...failed.map(({ source, error }) => `Source ${source}: ${error}`));
    // An analysis would make the knowledge look fresh.
    if (failed.length > 0 && failed.length === site.sources.length) return;
    // Before the analysis, so that the knowledge and the report agree with what is kept.
    if (horizon !== NO_HORIZON) result.expired = await attempt('Retention', expireRecords(home, horizon));
  }
  const summary = await attempt('Analysis', analyze({ home }));
  if (!summary) return;
  const { details: _, ...analysis } = summary;
  result.analysis = analysis;
  result.backtest = await attempt('Backtest', chooseModels(home));
  result.report = await attempt('Report', report(options));
}

/** A midnight in UTC, so that it moves once a day however often the job runs. */
const horizonOf = ({ retentionDays }: Site, now: number): number =>
  retentionDays === undefined ? NO_HORIZON : (Math.floor(now / DAY_MS) - retentionDays) * DAY_MS;

async function report(options: NightlyOptions & { home: string }): Promise<string> {
  const { writeReport } = await import('../report/write.js');
  return (await writeReport({ ...options, out: options.site?.report.out ?? join(options.home, 'report.html') })).out;
}
