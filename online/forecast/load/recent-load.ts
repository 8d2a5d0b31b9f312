import type { TransferRecord } from '../../../logs/record.js';
import { type History, type Knowledge, mainNameOf } from '../../../offline/knowledge.js';
import { follow } from '../../../offline/load/track/follow.js';
import { type Reading, slackOf } from '../../../offline/load/track/track.js';
import { routeKey } from '../../../offline/route/route-log.js';
import { settingOf } from '../../../offline/route/transfers.js';
import { groupBy, sumOf } from '../../../offline/statistics.js';
import { matchDataset } from '../../evidence/match-dataset.js';
import { predict } from '../../evidence/predict.js';

/** Of one route. Earlier ones would add little, and `recommend` has to be quick. */
const MOST_RECORDS = 64;
/** A transfer that shared more of its time with our others was slowed by them, not by load. */
const MOST_OVERLAP = 0.25;

type Dated = TransferRecord & { start: number };

/** The knowledge, with its load tracks brought up to some records that came after the analysis. Nothing else changes. */
export function withRecentLoad(knowledge: Knowledge, records: readonly TransferRecord[]): Knowledge {
  const dated = records.filter((record): record is Dated => record.start !== null).sort((a, b) => a.start - b.start);
  const routes = groupBy(dated, ({ source, destination, tool }) =>
    routeKey({ source: mainNameOf(knowledge, source), destination: mainNameOf(knowledge, destination), tool }),
  );
  const histories = knowledge.histories.map((history) => {
    const recent = history.current && history.load && routes.get(routeKey(history))?.slice(-MOST_RECORDS);
    if (!recent || !history.load) return history;
    const readings = recent.filter((one) => ranAlone(one, recent)).flatMap((one) => readingOf(one, history) ?? []);
    const load = follow(history.load, readings);
    return load === history.load ? history : { ...history, load };
  });
  return histories.every((history, at) => history === knowledge.histories[at])
    ? knowledge
    : { ...knowledge, histories };
}

function ranAlone(record: Dated, all: Dated[]): boolean {
  const endOf = ({ start, durationSeconds }: Dated) => start + 1000 * (durationSeconds ?? 0);
  const sharedMs = sumOf(all, (other) =>
    other === record ? 0 : Math.max(0, Math.min(endOf(record), endOf(other)) - Math.max(record.start, other.start)),
  );
  return sharedMs <= MOST_OVERLAP * (endOf(record) - record.start);
}

/** Null for a setting or a file size of which the history knows too little. */
function readingOf(record: Dated, history: History): Reading | null {
  const setting = settingOf(record);
  const fileBytes = record.files && record.bytes ? record.bytes / record.files : null;
  const dataset = matchDataset(history, fileBytes, history.clusters);
  if (!setting || !dataset) return null;
  const match = { ...dataset, borrowed: false, link: history.link, fileBytes };
  const { mbps, supported } = predict(match, dataset.cluster.overall, setting);
  if (!supported) return null;
  const slack = slackOf(mbps, dataset.cluster.best.mbps);
  return { at: record.start, load: Math.log(mbps / record.throughputMbps), slack, transfers: 1 };
}
