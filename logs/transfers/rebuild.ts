// From lines to records: each file once, then blocks, then runs. docs/transfers.md has the rules.
import { type Aliases, mainName } from '../aliases.js';
import type { FileTransfer } from '../file-transfer.js';
import { withoutFloatNoise } from '../input/numbers.js';
import { withoutImplausible } from '../plausibility.js';
import { type TransferRecord, toMbps } from '../record.js';
import { type Block, blocksOf, laneOf } from './blocks.js';
import { eachFileOnce } from './each-file-once.js';
import { type FileLine, toFileLine } from './file-line.js';
import { quantile } from './in-flight.js';
import { type Run, runsIn } from './runs.js';

/** Raise it when the rules change, and stored lines will be grouped again. */
export const GROUPING_VERSION = 1;

/** The name of an end that no log and no option names. */
export const UNKNOWN_ENDPOINT = 'unknown';

export interface Rebuilt {
  record: TransferRecord;
  /** Of its block. */
  lane: number;
  blockStart: number;
  settledAt: number;
  /** Of its first file. */
  origins: readonly number[];
}

/** Takes lines as `eachFileOnce` does. With `restart`, each lane begins at `since`, or at its `earlier` time. */
export async function* rebuildTransfers(
  chunks: AsyncIterable<FileLine[]> | Iterable<FileLine[]>,
  restart?: { since: number; earlier: Map<number, number> },
): AsyncGenerator<Rebuilt[]> {
  const isWanted = (line: FileLine): boolean =>
    !restart || line.start >= restart.since || line.start >= (restart.earlier.get(laneOf(line)) ?? restart.since);
  async function* wanted(): AsyncGenerator<FileLine[]> {
    for await (const lines of eachFileOnce(chunks)) yield lines.filter(isWanted);
  }
  for await (const blocks of blocksOf(wanted())) yield blocks.flatMap(rebuildBlock);
}

/** The lines of some files in memory, under their endpoints' main names. */
export function linesOf(files: FileTransfer[], aliases: Aliases): FileLine[] {
  const lines = files.filter(hasData).map((file) => toFileLine(file, {}));
  for (const line of lines) {
    line.source &&= mainName(aliases, line.source);
    line.destination &&= mainName(aliases, line.destination);
  }
  return lines;
}

/** The records of some files in memory, in order of start. */
export async function groupFiles(files: FileTransfer[], aliases: Aliases = new Map()): Promise<TransferRecord[]> {
  const lines = linesOf(files, aliases);
  const rebuilt: Rebuilt[][] = [];
  for await (const some of rebuildTransfers([lines.sort((a, b) => a.start - b.start || a.id - b.id)]))
    rebuilt.push(some);
  return rebuilt
    .flat()
    .sort((a, b) => (a.record.start ?? 0) - (b.record.start ?? 0) || a.lane - b.lane)
    .map(({ record }) => record);
}

/** An empty file says nothing of a rate. */
export const hasData = ({ bytes, start, end }: FileTransfer): boolean => bytes > 0 && end >= start;

function rebuildBlock({ lane, lines, settledAt }: Block): Rebuilt[] {
  const blockStart = (lines[0] as FileLine).start;
  return runsIn(lines).flatMap((run) => {
    const record = recordOf(run);
    return record ? [{ record, lane, blockStart, settledAt, origins: (run.lines[0] as FileLine).origins }] : [];
  });
}

function recordOf({ lines, cc, ms }: Run): TransferRecord | null {
  const { start, source, destination, tool, p } = lines[0] as FileLine;
  const bytes = lines.reduce((sum, line) => sum + line.bytes, 0);
  const durationSeconds = Math.max(1, Math.round(ms * 1000)) / 1e6;
  const typical = (factOf: (line: FileLine) => number | null): number | null =>
    quantile(
      lines.map(factOf).filter((value) => value !== null),
      0.5,
    );
  return withoutImplausible({
    start: Math.round(start),
    source: source ?? UNKNOWN_ENDPOINT,
    destination: destinationsOwnName(lines) ?? destination ?? UNKNOWN_ENDPOINT,
    tool,
    bandwidthMbps: typical((line) => line.bandwidthMbps),
    rttMs: typical((line) => line.rttMs),
    bufferBytes: typical((line) => line.bufferBytes),
    files: lines.length,
    bytes,
    cc,
    p,
    pp: null,
    durationSeconds,
    throughputMbps: withoutFloatNoise(toMbps(bytes, durationSeconds)),
  });
}

/** The name of the host that logged the arrival of most of the files. */
function destinationsOwnName(lines: FileLine[]): string | undefined {
  const counts = new Map<string, number>();
  for (const { destinationsOwnName: name } of lines) if (name !== null) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].find(([, count]) => 2 * count > lines.length)?.[0];
}
