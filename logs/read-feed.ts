import type { Feed } from './feed.js';
import { peek } from './input/peek.js';
import { type LogChunk, type ReadOptions, readLog } from './read-log.js';
import type { LogOutcome } from './resume/read-new-part.js';

/** Passes on all the chunks of a feed. Like a pipe, it has no bookmark. */
export async function readFeed(
  feed: Feed,
  options: ReadOptions,
  onChunk: (chunk: LogChunk) => void,
): Promise<LogOutcome> {
  const outcome = { records: 0, rejected: 0, bookmark: null, outdated: null, cutShort: null };
  const { seen, all } = await peek(feed.lines, (lines) => lines.length > 0);
  if (seen.length === 0) return outcome;
  for await (const chunk of readLog(feed.name, { ...options, bytes: encoded(all) })) {
    outcome.records += chunk.records.length;
    outcome.rejected += chunk.rejections.length;
    onChunk(chunk);
  }
  return outcome;
}

async function* encoded(lines: AsyncIterable<string>): AsyncGenerator<Buffer> {
  for await (const line of lines) yield Buffer.from(line);
}
