import type { LogChunk, LogFormat, Reader } from './formats/format.js';
import { gridFtpLog } from './formats/gridftp.js';
import { nativeCsv, nativeJsonLines } from './formats/native.js';
import { xsedeSweep } from './formats/xsede.js';
import { nameOf, unpackedBytes } from './input/bytes.js';
import type { LogInput } from './input/find-logs.js';
import { type Line, refuseLongLines, splitLines } from './input/lines.js';
import { NotALog } from './input/not-a-log.js';
import { peek } from './input/peek.js';
import { decodeText } from './input/text.js';
import { InputError } from './input-error.js';
import { toolName } from './names.js';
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

const FORMATS: readonly LogFormat[] = [nativeCsv, nativeJsonLines, xsedeSweep, gridFtpLog];
const LINES_TO_DETECT_BY = 200;

/** Streams a log of any known format, in row order. A file that cannot be read or recognised is an InputError. */
export async function* readLog(input: string | LogInput, options: ReadOptions = {}): AsyncGenerator<LogChunk> {
  const { path, inFolder } = typeof input === 'string' ? { path: input, inFolder: false } : input;
  const tool = toolOption(options);
  const file = nameOf(path);
  const bytes = options.bytes ?? unpackedBytes(path, options.onBytes, options.onWarning);
  const lines = splitLines(decodeText(bytes, file));
  try {
    const { seen, all } = await peek(
      refuseLongLines(lines, file),
      (chunks) => chunks.flat().length >= LINES_TO_DETECT_BY,
    );
    const reader = readerFor(seen.flat().slice(0, LINES_TO_DETECT_BY), file);
    for await (const chunk of reader(options.gap ? afterGap(all, options.gap) : all)) {
      for (const record of chunk.records) record.tool ??= tool;
      yield chunk;
    }
  } catch (error) {
    if (!(inFolder && error instanceof NotALog)) throw error;
    options.onWarning?.(`Passed over: ${error.message.replace(/\. Expected.*/s, '')}`);
  } finally {
    await lines.return(undefined);
  }
}

async function* afterGap(chunks: AsyncIterable<Line[]>, gap: NonNullable<ReadOptions['gap']>): AsyncGenerator<Line[]> {
  for await (const lines of chunks) {
    yield lines
      .filter(({ number }) => number > gap.afterLine)
      .map((line) => ({ ...line, number: line.number + gap.lines }));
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

function readerFor(head: Line[], path: string): Reader {
  for (const format of FORMATS) {
    const reader = format.detect(head, path);
    if (reader) return reader;
  }
  const problem = head.every(({ text }) => text.trim() === '') ? 'is empty' : 'is not a transfer log in a known format';
  const expected = FORMATS.map(({ description }) => `\n  - ${description}`).join('');
  throw new NotALog(`${path} ${problem}. Expected one of:${expected}`);
}

function toolOption({ tool = '' }: ReadOptions): string | null {
  try {
    return toolName(tool);
  } catch (error) {
    throw error instanceof RowError ? new InputError(error.message) : error;
  }
}
