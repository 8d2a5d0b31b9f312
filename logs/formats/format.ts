import type { Line } from '../input/lines.js';
import type { NumberedRow, Row } from '../input/row.js';
import type { TransferRecord } from '../record.js';
import { RowError } from '../row-error.js';

/** One kind of log. To add one, write its reader and list it in read-log.ts. */
export interface LogFormat {
  /** What such a file looks like, for the message about a file that fits no format. */
  description: string;
  /** Gives a reader if the first lines of `file` are in this format. */
  detect(head: readonly Line[], file: string): Reader | null;
}

/** Takes all of a file's lines, and so may make one record out of many. */
export type Reader = (lines: AsyncIterable<Line[]>) => AsyncIterable<LogChunk>;

export interface LogChunk {
  records: TransferRecord[];
  rejections: Rejection[];
}

export interface Rejection {
  file: string;
  line: number;
  reason: string;
}

/** The reading of a format with one record a row. `toRecord` rejects a row by throwing a RowError. */
export async function* recordPerRow(
  chunks: AsyncIterable<NumberedRow[]>,
  toRecord: (row: Row) => TransferRecord,
  file: string,
): AsyncGenerator<LogChunk> {
  for await (const rows of chunks) {
    const chunk: LogChunk = { records: [], rejections: [] };
    for (const { line, row } of rows) {
      try {
        if (row instanceof RowError) throw row;
        chunk.records.push(toRecord(row));
      } catch (error) {
        if (!(error instanceof RowError)) throw error;
        chunk.rejections.push({ file, line, reason: error.message });
      }
    }
    if (rows.length > 0) yield chunk;
  }
}
