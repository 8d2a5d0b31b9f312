import type { TransferRecord } from '../record.js';
import { digestOfName, digestOfNumbers } from '../transfers/digest.js';
import { type FileLine, WITNESS } from '../transfers/file-line.js';
import { jobRule } from './job-rule.js';
import { byEnd, endOf, laneOf, type Rule } from './rule.js';

/** A rebuilt record's start is rounded to the millisecond. */
const ROUNDING_MS = 1;

/** Makes rules of the jobs that FTS3 and Rucio log, and of every other record. Give it all the lines first. */
export class RuleCollector {
  private readonly linesOfJobs = new Map<number, Map<number, FileLine>>();
  private readonly lanes = new Map<string, Lane>();

  /** It keeps so many of the newest rules of each tool on each path. */
  constructor(private readonly mostPerLane = Number.POSITIVE_INFINITY) {}

  /** A line that comes again replaces itself, as a later reading may know more. */
  addLines(lines: readonly FileLine[]): void {
    for (const line of lines) {
      if (line.job === null || line.witness !== WITNESS.thirdParty) continue;
      const key = digestOfNumbers(line.job, digestOfName(line.source), digestOfName(line.destination));
      this.linesOfJobs.set(key, (this.linesOfJobs.get(key) ?? new Map()).set(line.id, line));
    }
  }

  /** In the order of their log: one with no time is taken to follow those before it. */
  addRecords(records: readonly TransferRecord[]): void {
    this.closeJobs();
    for (const record of records) {
      const lane = this.laneFor(record);
      if (record.start !== null && isDuring(lane.busy, record.start)) continue;
      const rule = recordRule(record, lane.lastEnd);
      if (rule) this.keep(lane, rule);
    }
  }

  /** In the order in which they ended. */
  rules(): Rule[] {
    this.closeJobs();
    return [...this.lanes.values()].flatMap(({ rules }) => rules.sort(byEnd).slice(-this.mostPerLane)).sort(byEnd);
  }

  private closeJobs(): void {
    const jobs = [...this.linesOfJobs.values()].flatMap((lines) => jobRule([...lines.values()]) ?? []);
    this.linesOfJobs.clear();
    for (const rule of jobs.sort((a, b) => a.request.createdAt - b.request.createdAt)) {
      const lane = this.laneFor(rule.request);
      const last = lane.busy.at(-1);
      if (last && rule.request.createdAt <= last[1]) last[1] = Math.max(last[1], endOf(rule));
      else lane.busy.push([rule.request.createdAt - ROUNDING_MS, endOf(rule)]);
      this.keep(lane, rule);
    }
  }

  private laneFor(path: Parameters<typeof laneOf>[0]): Lane {
    const key = laneOf(path);
    const lane = this.lanes.get(key) ?? { rules: [], busy: [], lastEnd: 0 };
    this.lanes.set(key, lane);
    return lane;
  }

  private keep(lane: Lane, rule: Rule): void {
    lane.lastEnd = Math.max(lane.lastEnd, endOf(rule));
    lane.rules.push(rule);
    if (lane.rules.length > 2 * this.mostPerLane) lane.rules = lane.rules.sort(byEnd).slice(-this.mostPerLane);
  }
}

/** The rules of some logs in memory. */
export function rulesOf(records: readonly TransferRecord[], lines: readonly FileLine[] = []): Rule[] {
  const collector = new RuleCollector();
  collector.addLines(lines);
  collector.addRecords(records);
  return collector.rules();
}

interface Lane {
  rules: Rule[];
  /** When jobs were under way, in order. A record that starts then was rebuilt from their files. */
  busy: [from: number, to: number][];
  lastEnd: number;
}

function isDuring(spans: Lane['busy'], time: number): boolean {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.[1] ?? 0) < time) low = middle + 1;
    else high = middle;
  }
  return time >= (spans[low]?.[0] ?? Number.POSITIVE_INFINITY);
}

/** Null for a record that gives only a rate. */
function recordRule(record: TransferRecord, undatedAt: number): Rule | null {
  const { start, source, destination, tool, bandwidthMbps, rttMs, bufferBytes, files, cc, p, pp } = record;
  const bytesPerSecond = (record.throughputMbps * 1e6) / 8;
  const bytes = record.bytes ?? (record.durationSeconds ?? 0) * bytesPerSecond;
  if (bytes === 0) return null;
  const createdAt = start ?? undatedAt;
  return {
    request: { source, destination, tool, bandwidthMbps, rttMs, bufferBytes, files, bytes, cc, p, pp, createdAt },
    seconds: record.durationSeconds ?? bytes / bytesPerSecond,
    queueSeconds: 0,
    marks: [],
    job: null,
    dated: start !== null,
  };
}
