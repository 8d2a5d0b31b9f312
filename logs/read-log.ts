import { readerFor } from './formats/detect.js';
import type { LogChunk } from './formats/format.js';
import { nameOf, unpackedBytes } from './input/bytes.js';
import type { LogInput } from './input/find-logs.js';
import { keysIn } from './input/json-rows.js';
import { LONGEST_LINE } from './input/limits.js';
import { type Line, splitLines } from './input/lines.js';
import { NotALog } from './input/not-a-log.js';
import { peek } from './input/peek.js';
import { decodeText } from './input/text.js';
import { InputError } from './input-error.js';
import { endpointName, toolName } from './names.js';
import { RowError } from './row-error.js';

export type { LogChunk, Rejection } from './formats/format.js';
export { unpackedBytes } from './input/bytes.js';
export { findLogs, type LogInput } from './input/find-logs.js';

export interface ReadOptions {
  /** Labels the records whose log does not say which program moved the data. */
  tool?: string;
  /** Names for the ends that a log does not name. */
  source?: string;
  destination?: string;
  /** Called with the size of each piece read, before any unpacking. */
  onBytes?(count: number): void;
  /** Called about a file that is passed over, or that can be read only in part. */
  onWarning?(message: string): void;
  /** The log's unpacked bytes, to read instead of opening it. */
  bytes?: AsyncIterable<Buffer>;
  /** `bytes` lacks this many lines after `afterLine`. The lines up to there serve only to tell the format. */
  gap?: { afterLine: number; lines: number };
}

const LINES_TO_DETECT_BY = 1000;

/** Streams a log of any known format, in its own order. A file that cannot be read or recognised is an InputError. */
export async function* readLog(input: string | LogInput, options: ReadOptions = {}): AsyncGenerator<LogChunk> {
  const { path, inFolder } = typeof input === 'string' ? { path: input, inFolder: false } : input;
  const { tool, source, destination } = namesIn(options);
  const file = nameOf(path);
  const warn = (message: string): void => options.onWarning?.(message);
  const lines = splitLines(decodeText(options.bytes ?? unpackedBytes(path, options.onBytes, warn), file, warn));
  try {
    const { seen, all } = await peek(lines, isEnoughToDetectBy);
    const head = seen.flat().slice(0, LINES_TO_DETECT_BY);
    const reader = readerFor({ file, head, hasKey: keysIn(head), source, destination, warn });
    for await (const chunk of reader(options.gap ? afterGap(all, options.gap) : all)) {
      for (const record of chunk.records) record.tool ??= tool;
      yield chunk;
    }
  } catch (error) {
    if (!(inFolder && error instanceof NotALog)) throw error;
    warn(`Passed over: ${error.problem}`);
  } finally {
    await lines.return(undefined);
  }
}

/** A whole log in memory. Nothing is stored, and repeated rows are kept. */
export async function loadLog(input: string | LogInput, options?: ReadOptions): Promise<LogChunk> {
  const chunks: LogChunk[] = [];
  for await (const chunk of readLog(input, options)) chunks.push(chunk);
  return {
    records: chunks.flatMap(({ records }) => records),
    files: chunks.flatMap(({ files }) => files),
    rejections: chunks.flatMap(({ rejections }) => rejections),
    skipped: chunks.reduce((sum, { skipped }) => sum + skipped, 0),
  };
}

function isEnoughToDetectBy(chunks: readonly Line[][]): boolean {
  const lines = chunks.flat();
  return lines.length >= LINES_TO_DETECT_BY || lines.reduce((sum, { text }) => sum + text.length, 0) > LONGEST_LINE;
}

async function* afterGap(chunks: AsyncIterable<Line[]>, gap: NonNullable<ReadOptions['gap']>): AsyncGenerator<Line[]> {
  for await (const lines of chunks) {
    yield lines
      .filter(({ number }) => number > gap.afterLine)
      .map((line) => ({ ...line, number: line.number + gap.lines }));
  }
}

function namesIn({ tool = '', source, destination }: ReadOptions) {
  try {
    return {
      tool: toolName(tool),
      source: source === undefined ? undefined : endpointName(source, '--source'),
      destination: destination === undefined ? undefined : endpointName(destination, '--destination'),
    };
  } catch (error) {
    throw error instanceof RowError ? new InputError(error.message) : error;
  }
}
