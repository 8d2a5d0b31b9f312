// What `rclone --use-json-log` writes. Its lines for files have no start time, so a run's statistics make one record.
import { readJsonRows } from '../input/json-rows.js';
import type { Line } from '../input/lines.js';
import { RowError } from '../row-error.js';
import type { LogChunk, LogFormat, OpenedLog } from './format.js';
import { RcloneRun } from './rclone-run.js';

export const rcloneLog: LogFormat = {
  description: 'an rclone log written with --use-json-log',
  detect(log) {
    const { hasKey, head } = log;
    const isRclone =
      hasKey('stats') || hasKey('objectType') || head.some(({ text }) => /"source":\s*"\S+\.go:/.test(text));
    return hasKey('level') && hasKey('time') && isRclone ? (lines) => readRuns(lines, log) : null;
  },
};

async function* readRuns(lines: AsyncIterable<Line[]>, log: OpenedLog): AsyncGenerator<LogChunk> {
  const newChunk = (): LogChunk => ({ records: [], files: [], rejections: [], skipped: 0 });
  let chunk = newChunk();
  let run = new RcloneRun();
  let hasStatistics = false;
  const attempt = (line: number, step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      chunk.rejections.push({ file: log.file, line, reason: error.message });
    }
  };
  const endRun = (): void => {
    const ended = run;
    run = new RcloneRun();
    if (ended.line === null) return;
    hasStatistics = true;
    attempt(ended.line, () => {
      const record = ended.toRecord(log);
      if (record) chunk.records.push(record);
      else chunk.skipped++;
    });
  };
  for await (const entries of readJsonRows(lines, log.file)) {
    for (const { line, entry } of entries) {
      attempt(line, () => {
        if (entry instanceof RowError) throw entry;
        if (run.isOverBy(entry)) endRun();
        run.take(entry, line);
      });
    }
    yield chunk;
    chunk = newChunk();
  }
  endRun();
  if (!hasStatistics)
    log.warn(`${log.file} has no statistics to time a run by; run rclone with --stats-log-level NOTICE`);
  // A run that is only checking files looks finished, and may yet move more.
  yield { ...chunk, unfinished: chunk.records.length > 0 };
}
