import { type Evidence, type HistoryEvidence, type Level, recommendedBy } from './evidence.js';
import type { TransferQuery } from './query.js';
import { counted, describeBytes } from './wording.js';

/** Why a recommendation is what it is: whose records, for which files, and where they run out. */
export function explainHistory(evidence: Evidence, history: HistoryEvidence, hasFigures: boolean): string {
  const sentences = [
    origin(evidence, history),
    dataset(evidence, history),
    thinness(history),
    explainForecast(history),
    choice(evidence, history),
    history.ppKnown || evidence.limits.pinned.pp !== undefined
      ? ''
      : 'The logs do not give pp, so it is set from the file size.',
    hasFigures ? '' : 'That is too far from the history to give a throughput.',
  ];
  return sentences.filter(Boolean).join(' ');
}

export function explainHeuristic(evidence: Evidence, { source, destination, tool }: TransferQuery): string {
  const { link, recordsWithoutSetting } = evidence;
  const missing = [link.bandwidthMbps === null ? 'bandwidth' : '', link.rttMs === null ? 'RTT' : ''].filter(Boolean);
  const noHistory = `No usable history${tool ? ` of ${tool}` : ''} from ${source} to ${destination}`;
  const guess = 'The setting comes from the bandwidth-delay product (BDP) heuristic';
  const why =
    recordsWithoutSetting > 0
      ? ` The logs have ${counted(recordsWithoutSetting, 'transfer')} on this path, but do not give both cc and p.`
      : '';
  return missing.length === 0
    ? `${noHistory}, nor on a like link.${why} ${guess}, and the throughput is unknown.`
    : `${noHistory}.${why} ${guess}, with a typical ${missing.join(' and ')} assumed, and the throughput is unknown.`;
}

function origin(
  { basis }: Evidence,
  { source, destination, tool, records, settings, fileBytes }: HistoryEvidence,
): string {
  const transfers = counted(records, tool ? `${tool} transfer` : 'transfer');
  const files = fileBytes === null ? '' : ` with files of about ${describeBytes(fileBytes)}`;
  const learnt = `${transfers} from ${source} to ${destination}${files}, at ${counted(settings, 'setting')}`;
  return basis === 'history'
    ? `Learnt from ${learnt}.`
    : `This path has too little history, so the nearest cluster answers, with a wider band: ${learnt}.`;
}

function dataset({ fileBytes }: Evidence, history: HistoryEvidence): string {
  if (fileBytes === null) return 'Without both a file count and a total size, this is for the typical dataset.';
  if (history.fileBytes === null) return 'The logs give no file sizes, so the band is wider.';
  const ratio = fileBytes / history.fileBytes;
  return ratio > 2 || ratio < 1 / 2 ? `Adjusted for files of ${describeBytes(fileBytes)}, with a wider band.` : '';
}

function thinness({ thin, lowest, highest }: HistoryEvidence): string {
  if (!thin) return '';
  const range = (knob: 'cc' | 'p') => `${knob} ${[...new Set([lowest[knob], highest[knob]])].join(' to ')}`;
  return `That is thin evidence (only ${range('cc')} and ${range('p')}), so a copy will search beyond it.`;
}

/** Empty unless the answer rests on a forecast. */
export function explainForecast(history: HistoryEvidence): string {
  if (!history.forecast) return '';
  const { level, ratio } = history.forecast;
  const which = history.levels.length > 1 ? `, nearest to ${levelName(history, level)}` : '';
  return `The load forecast, from recent transfers and the time of day, is for ${Math.round(100 * ratio)}% of the usual throughput${which}.`;
}

/** Levels count from the lightest load. */
export const levelName = ({ levels }: HistoryEvidence, level: Level): string =>
  levels.length === 1 ? 'the usual load' : `load level ${levels.indexOf(level) + 1} of ${levels.length}`;

function choice({ limits }: Evidence, history: HistoryEvidence): string {
  const { coverage, thin } = history;
  const optimum = recommendedBy(history);
  const { beyond, atUpperEdge } = coverage(optimum);
  if (beyond.length > 0) return `History never tried this ${beyond.join(' or ')}; the limits or the heuristic set it.`;
  if (thin) return '';
  const best = 'Of the allowed settings that are about as fast as the best, this has the fewest streams.';
  const couldRise = atUpperEdge.includes('cc') && limits.pinned.cc === undefined && optimum.cc < limits.maxCc;
  return couldRise ? `${best} No higher cc was tried.` : best;
}

/** Says what became of the records that name no tool, where a tool was asked for. */
export function explainLabels({ history, unlabelledRecords }: Evidence, { tool }: TransferQuery): string {
  if (!tool || history?.tool) return '';
  if (history) return ` Those records name no tool, and are taken for ${tool}'s.`;
  return unlabelledRecords > 0
    ? ` This path has ${counted(unlabelledRecords, 'record')} of no named tool. Only those first ingested with --tool ${tool}, or that name it, count for it.`
    : '';
}
