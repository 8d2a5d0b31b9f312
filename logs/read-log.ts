import type { LogChunk, LogFormat, Reader } from './formats/format.js';
import { nativeCsv, nativeJsonLines } from './formats/native.js';
import { xsedeSweep } from './formats/xsede.js';
import { type Line, peekLines, splitLines } from './input/lines.js';
import { readText } from './input/text.js';
import { InputError } from './input-error.js';
import { toolName } from './names.js';
import { RowError } from './row-error.js';

export type { LogChunk, Rejection } from './formats/format.js';

export interface ReadOptions {
  /** Labels the records whose log does not say which program moved the data. */
  tool?: string;
}

const FORMATS: readonly LogFormat[] = [nativeCsv, nativeJsonLines, xsedeSweep];
const LINES_TO_DETECT_BY = 200;

/** Streams a log of any known format, in row order. A file that cannot be read or recognised is an InputError. */
export async function* readLog(path: string, options: ReadOptions = {}): AsyncGenerator<LogChunk> {
  const tool = toolOption(options);
  const lines = splitLines(readText(path), path);
  try {
    const { head, all } = await peekLines(lines, LINES_TO_DETECT_BY);
    for await (const chunk of readerFor(head, path)(all)) {
      for (const record of chunk.records) record.tool ??= tool;
      yield chunk;
    }
  } finally {
    await lines.return(undefined);
  }
}

/** A whole log in memory. Nothing is stored, and repeated rows are kept. */
export async function loadLog(path: string, options?: ReadOptions): Promise<LogChunk> {
  const chunks: LogChunk[] = [];
  for await (const chunk of readLog(path, options)) chunks.push(chunk);
  return {
    records: chunks.flatMap(({ records }) => records),
    rejections: chunks.flatMap(({ rejections }) => rejections),
  };
}

function readerFor(head: Line[], path: string): Reader {
  for (const format of FORMATS) {
    const reader = format.detect(head, path);
    if (reader) return reader;
  }
  const problem = head.every(({ text }) => text.trim() === '') ? 'is empty' : 'is not a transfer log in a known format';
  const expected = FORMATS.map(({ description }) => `\n  - ${description}`).join('');
  throw new InputError(`${path} ${problem}. Expected one of:${expected}`);
}

function toolOption({ tool = '' }: ReadOptions): string | null {
  try {
    return toolName(tool);
  } catch (error) {
    throw error instanceof RowError ? new InputError(error.message) : error;
  }
}
