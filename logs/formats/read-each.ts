import type { FileTransfer } from '../file-transfer.js';
import type { Numbered } from '../input/row.js';
import type { TransferRecord } from '../record.js';
import { RowError } from '../row-error.js';
import type { LogChunk } from './format.js';

/** What one entry of a log tells. Null if it is sound, but no finished transfer. */
export type Reading = TransferRecord | FileTransfer | null;

/** Reads a log whose entries stand alone. `read` rejects one by throwing a RowError. */
export async function* readEach<Entry>(
  chunks: AsyncIterable<Numbered<Entry>[]>,
  read: (entry: Entry) => Reading,
  file: string,
): AsyncGenerator<LogChunk> {
  for await (const entries of chunks) {
    const chunk: LogChunk = { records: [], files: [], rejections: [], skipped: 0, resumable: true };
    for (const { line, entry, unfinished, entangled } of entries) {
      if (entangled) chunk.resumable = false;
      try {
        if (entry instanceof RowError) throw entry;
        const reading = read(entry);
        if (reading === null) chunk.skipped++;
        else if ('end' in reading) chunk.files.push(reading);
        else {
          chunk.records.push(reading);
          chunk.unfinished = unfinished;
        }
      } catch (error) {
        if (!(error instanceof RowError)) throw error;
        chunk.rejections.push({ file, line, reason: error.message });
      }
    }
    if (entries.length > 0) yield chunk;
  }
}
