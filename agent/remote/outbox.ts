// A copy writes its records and its trace to the server's folder as it goes, so that a kill loses none. A file is
// removed only once the server has acknowledged it. If that reply is lost, the server knows the repeat.
import { readFile, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { acquireLock } from '../../logs/lock.js';
import { layoutOf, lockOfBatchLog, namesIn } from '../../logs/store/layout.js';
import { parseJson } from '../../logs/store/parse-json.js';
import { ignoring } from '../../logs/system-error.js';
import { tracesFolder } from '../copy/trace/save-trace.js';
import { ask, ServerError } from './ask.js';
import type { SiteServer } from './site-server.js';

/** A backlog is left to the next command after this long. */
const BUDGET_MS = 10_000;
/** At three bytes a character, this still fits the server's limit on a body. */
const CHARACTERS_PER_POST = 300_000;
/** A running copy saves its trace every minute. */
const ABANDONED_AFTER_MS = 300_000;

/** Sends what ended copies left for the server. It stops at the first failure that may pass, and throws it. */
export async function emptyOutbox(server: SiteServer, warn: (message: string) => void): Promise<void> {
  const deadline = performance.now() + BUDGET_MS;
  const kinds = [
    { folder: layoutOf(server.folder).batchLogs, extension: '.jsonl', send: sendRecords },
    { folder: tracesFolder(server.folder), extension: '.json', send: sendTrace },
  ];
  for (const { folder, extension, send } of kinds) {
    for (const name of await namesIn(folder, extension)) {
      if (performance.now() > deadline) return;
      const path = join(folder, name);
      try {
        await send(server, path);
      } catch (error) {
        if (!(error instanceof ServerError && error.status === 400)) throw error;
        // It would be refused every time, and hold up all that come after it.
        await rename(path, `${path}.refused`);
        warn(`${server.url} will not take ${path}, which is kept as ${name}.refused: ${error.message}`);
      }
    }
  }
}

async function sendRecords(server: SiteServer, path: string): Promise<void> {
  // Held by a copy that still runs, or by another command that is sending this file.
  const lock = await acquireLock(lockOfBatchLog(path), { waitSeconds: 0 });
  if ('heldBy' in lock) return;
  try {
    const text = (await readFile(path, 'utf8').catch(ignoring('ENOENT'))) ?? '';
    for (const body of inPosts(text)) {
      const headers = { 'content-type': 'application/x-ndjson' };
      const { json } = await ask(server, '/v1/records', { method: 'POST', headers, body });
      if (typeof Object(json).added !== 'number') throw new ServerError('it did not say that it stored them');
    }
    await rm(path, { force: true });
  } finally {
    await lock.release();
  }
}

/** What follows the last line ending was torn by a kill. */
function* inPosts(text: string): Generator<string> {
  for (let from = 0; ; ) {
    const end = text.lastIndexOf('\n', from + CHARACTERS_PER_POST) + 1;
    if (end <= from) return;
    yield text.slice(from, end);
    from = end;
  }
}

async function sendTrace(server: SiteServer, path: string): Promise<void> {
  const [body, facts] = (await Promise.all([readFile(path, 'utf8'), stat(path)]).catch(ignoring('ENOENT'))) ?? [];
  if (body === undefined || !facts) return;
  if (Object(parseJson(body)).outcome === 'unfinished' && Date.now() - facts.mtimeMs < ABANDONED_AFTER_MS) return;
  const headers = { 'content-type': 'application/json' };
  await ask(server, '/v1/traces', { method: 'POST', headers, body });
  await rm(path, { force: true });
}
