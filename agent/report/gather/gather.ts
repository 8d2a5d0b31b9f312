import { resolveHome } from '../../../logs/home.js';
import { readRecords } from '../../../logs/store/read.js';
import { type Knowledge, mainNameOf } from '../../../offline/knowledge.js';
import { appendRecords, type RouteLog, routeKey } from '../../../offline/route/route-log.js';
import { groupBy, sumOf } from '../../../offline/statistics.js';
import { judgeAge } from '../../../online/staleness.js';
import { readTraces } from '../../copy/trace/read-traces.js';
import type { Trace } from '../../copy/trace/trace.js';
import { presentKnowledge } from '../../present-knowledge.js';
import type { SiteRules } from '../../site/site.js';
import type { PathReport, Report } from '../model.js';
import { reportBacktest } from './backtest-report.js';
import { reportPath } from './path-report.js';

export interface ReportOptions {
  home?: string;
  /** Its limits and link facts apply, as they do in `recommend`. */
  site?: SiteRules;
}

/** Reads a home, and changes nothing in it. The knowledge gives the advice; the records show what people do. */
export async function gatherReport(options: ReportOptions): Promise<Report> {
  const home = resolveHome(options.home);
  const madeAt = Date.now();
  const knowledge = await presentKnowledge(home);
  const { analyzedAt } = knowledge;
  const logs = new Map<string, RouteLog>();
  for await (const records of readRecords(home)) appendRecords(logs, records);
  const copies = await readTraces(home);

  const paths = [...groupBy(knowledge.histories, routeKey)].map(([key, histories]) => ({
    ...reportPath({ knowledge, histories, log: logs.get(key), site: options.site, now: madeAt }),
    copyIds: copies.filter((copy) => ranOn(key, copy, knowledge)).map(({ id }) => id),
  }));
  return {
    madeAt,
    analysedAt: analyzedAt ?? null,
    isStale: judgeAge({ analyzedAt }, { now: madeAt, staleAfterDays: options.site?.staleAfterDays }).stale,
    records: knowledge.records,
    unanalysedRecords: Math.max(0, sumOf([...logs.values()], (log) => log.records) - knowledge.records),
    paths: paths.sort((a, b) => gainOf(b) - gainOf(a) || b.records - a.records),
    copies,
    backtest: paths.length > 0 ? await reportBacktest(home, analyzedAt) : null,
  };
}

const gainOf = ({ advice }: PathReport): number => advice.gain?.ratio ?? 0;

const ranOn = (key: string, { routes }: Trace, knowledge: Knowledge): boolean =>
  routes.some(
    ({ source, destination, tool }) =>
      routeKey({ source: mainNameOf(knowledge, source), destination: mainNameOf(knowledge, destination), tool }) ===
      key,
  );
