import { createHash } from 'node:crypto';
import { type History, type Knowledge, pathKey } from '../../../offline/knowledge.js';
import { type Route, type RouteLog, routeKey } from '../../../offline/route/route-log.js';
import { transfersOf } from '../../../offline/route/transfers.js';
import { sumOf } from '../../../offline/statistics.js';
import { consult } from '../../../online/evidence.js';
import type { TransferQuery } from '../../../online/query.js';
import { TOOL_NAMES, toolNamed } from '../../drivers/registry.js';
import { pathValues } from '../../site/path-values.js';
import type { SiteRules } from '../../site/site.js';
import type { PathReport } from '../model.js';
import { advise } from './advise.js';
import { linkScores, reportLink } from './link-report.js';
import { loadForecast } from './load-forecast.js';
import { loadSeries } from './load-series.js';
import { newestOf, sortTransfers } from './sort-transfers.js';

/** Bounds the time and memory that one path takes. */
const MOST_RECORDS = 100_000;
/** Enough that the number of files never limits cc. */
const MANY_FILES = 100_000;

interface Sources {
  knowledge: Knowledge;
  /** Those of one route, so at least one. */
  histories: History[];
  log: RouteLog | undefined;
  site: SiteRules | undefined;
  now: number;
}

export function reportPath({ knowledge, histories, log, site, now }: Sources): Omit<PathReport, 'copyIds'> {
  const { source, destination, tool } = histories[0] as History;
  const route = { source, destination, tool };
  const transfers = log ? transfersOf(log, new Float32Array(), { most: MOST_RECORDS }) : [];
  const links = sortTransfers(transfers, histories);
  const known = tool === null ? withoutToolsOn(route, knowledge) : knowledge;
  const ofSite = pathValues(site, knowledge, [source], [destination]);
  const queryFor = (fileBytes: number | null) => ({ ...ofSite, ...queryOf(route, fileBytes) });
  const adviceFor = (fileBytes: number | null) => advise(known, queryFor(fileBytes), links, now);

  const { limits, link, history: answer } = consult(known, queryFor(null));
  const answers = ({ clusters }: History) =>
    clusters.some(({ fileBytes, records }) => fileBytes === answer?.fileBytes && records === answer.records);
  const rank = (history: History) => 2 * Number(answers(history)) + Number(history.current);
  links.sort((a, b) => rank(b.history) - rank(a.history));
  const sizes = links[0]?.history.clusters.flatMap(({ fileBytes }) => fileBytes ?? []) ?? [];
  return {
    id: `path-${createHash('sha256').update(routeKey(route)).digest('hex').slice(0, 12)}`,
    ...route,
    records: sumOf(histories, ({ records }) => records),
    newest: newestOf(transfers),
    limits,
    link,
    advice: adviceFor(null),
    adviceBySize: sizes.length > 1 ? sizes.map(adviceFor) : [],
    links: links.map(reportLink),
    linkScores: histories.length > 1 ? linkScores(transfers) : [],
    load: loadSeries(transfers, links),
    forecast: answer && loadForecast(answer, now),
  };
}

function queryOf({ source, destination, tool }: Route, fileBytes: number | null): TransferQuery {
  const knobs = tool && TOOL_NAMES.includes(tool) ? toolNamed(tool).knobs({ fileBytes: fileBytes ?? undefined }) : null;
  return {
    ...{ source, destination, tool: tool ?? undefined },
    ...(fileBytes !== null && { files: MANY_FILES, bytes: MANY_FILES * fileBytes }),
    pinned: { ...(knobs?.includes('p') === false && { p: 1 }), ...(knobs?.includes('pp') === false && { pp: 0 }) },
  };
}

/** A query with no tool may be answered by any tool's history, and those have rows of their own. */
function withoutToolsOn(route: Route, knowledge: Knowledge): Knowledge {
  const histories = knowledge.histories.filter((other) => other.tool === null || pathKey(other) !== pathKey(route));
  return { ...knowledge, histories };
}
