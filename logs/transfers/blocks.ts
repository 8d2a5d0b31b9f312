// A lane is the files that could belong to one transfer. A block is a stretch of a lane with no silence in it.
// A block depends on nothing before its first line, so grouping can start again from any block.
import { digestOfName, digestOfNumbers } from './digest.js';
import { durationOf, type FileLine, WITNESS } from './file-line.js';

export interface Block {
  lane: number;
  /** In order of start. */
  lines: FileLine[];
  /** No line that starts later can change it, or any earlier block of its lane. */
  settledAt: number;
}

/** FTS3 and Rucio set one concurrency for a whole link, and may make a job of every file. */
export function laneOf({ source, destination, tool, witness, user, job, p }: FileLine): number {
  const owner = witness === WITNESS.thirdParty ? null : job;
  const path = digestOfNumbers(digestOfName(source), digestOfName(destination), digestOfName(tool));
  return digestOfNumbers(path, witness, user ?? 0, owner ?? 0, p ?? 0);
}

const SHORTEST_SILENCE_MS = 2000;
export const LONGEST_SILENCE_MS = 30_000;

// A transfer of days meets many loads, so it is cut into pieces. They are long beside its files, which they cannot split.
const PIECE_MS = 3_600_000;
const FILE_DURATIONS_IN_A_PIECE = 20;
const MOST_FILES_IN_A_PIECE = 100_000;

/** Takes lines in order of start, and gives each block once it is settled. */
export async function* blocksOf(chunks: AsyncIterable<FileLine[]>): AsyncGenerator<Block[]> {
  const lanes = new Map<number, Lane>();
  const closeSilent = (now: number, blocks: Block[]): Block[] => {
    for (const [key, lane] of lanes) {
      if (lane.silentAt >= now) continue;
      lane.close(blocks);
      lanes.delete(key);
    }
    return blocks;
  };
  for await (const lines of chunks) {
    const blocks: Block[] = [];
    for (const line of lines) {
      const key = laneOf(line);
      const lane = lanes.get(key) ?? new Lane(key);
      lanes.set(key, lane);
      lane.add(line, blocks);
    }
    yield closeSilent(lines.at(-1)?.start ?? Number.NEGATIVE_INFINITY, blocks);
  }
  yield closeSilent(Number.POSITIVE_INFINITY, []);
}

class Lane {
  silentAt = Number.NEGATIVE_INFINITY;
  private lines: FileLine[] = [];
  private longestMs = 0;
  /** Where the block will be cut, if it goes on for as long again. That leaves no scrap at the end of a transfer. */
  private cut: { index: number; confirmedAt: number } | null = null;
  private settledAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly key: number) {}

  add(line: FileLine, blocks: Block[]): void {
    if (line.start > this.silentAt) this.close(blocks);
    this.cut ??= this.cutBefore(line);
    this.lines.push(line);
    this.longestMs = Math.max(this.longestMs, durationOf(line));
    const silence = Math.min(LONGEST_SILENCE_MS, Math.max(SHORTEST_SILENCE_MS, 0.1 * durationOf(line)));
    this.silentAt = Math.max(this.silentAt, line.end + silence);
    if (!this.cut) return;
    const { index, confirmedAt } = this.cut;
    if (line.start < confirmedAt && this.lines.length - index < Math.max(index, MOST_FILES_IN_A_PIECE)) return;
    const rest = this.lines.splice(index);
    this.close(blocks, line.start);
    for (const each of rest) this.add(each, blocks);
  }

  close(blocks: Block[], settledAt = this.silentAt): void {
    this.settledAt = Math.max(this.settledAt, settledAt);
    if (this.lines.length > 0) blocks.push({ lane: this.key, lines: this.lines, settledAt: this.settledAt });
    this.lines = [];
    this.longestMs = 0;
    this.cut = null;
    this.silentAt = Number.NEGATIVE_INFINITY;
  }

  private cutBefore({ start }: FileLine): Lane['cut'] {
    const span = start - (this.lines[0]?.start ?? start);
    const isLong = span >= Math.max(PIECE_MS, FILE_DURATIONS_IN_A_PIECE * this.longestMs);
    const isDue = (isLong || this.lines.length >= MOST_FILES_IN_A_PIECE) && start !== this.lines.at(-1)?.start;
    return isDue ? { index: this.lines.length, confirmedAt: start + span } : null;
  }
}
