import { writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startServer } from '../../bench/serve/server.js';
import { analyze, exportRecords, ingest } from '../../index.js';
import { scratchFolder } from './scratch.js';

export const TOKEN = 'a-token-for-tests-0123456789';

export const RECORD = {
  start: '2026-03-02T01:15:00Z',
  source: 'a.example.org',
  destination: 'b.example.net',
  files: 912,
  bytes: 21474836480,
  cc: 16,
  p: 4,
  pp: 8,
  duration_s: 41.2,
};

/** A server that lasts for the current test. */
export async function serving(home, args = [], env = {}) {
  const server = await startServer(home, args, env);
  onTestFinished(async () => {
    server.process.kill('SIGKILL');
    await server.process;
  });
  // Unlike fetch, this sends any Host and Origin that it is given.
  const send = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      const onReply = async (reply) => {
        const text = Buffer.concat(await reply.toArray()).toString();
        const json = /json/.test(reply.headers['content-type']) && text ? JSON.parse(text) : null;
        resolve({ status: reply.statusCode, headers: reply.headers, text, json });
      };
      request(server.url.replace('0.0.0.0', '127.0.0.1') + path, options, onReply)
        .on('error', reject)
        .end(body);
    });
  const post = (body, headers = {}) =>
    send('/v1/records', {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
    });
  return { ...server, send, post };
}

/** A home that has learnt that `bestCc` is best from a.example.org to b.example.net, or on the path given. */
export async function learntHome(bestCc = 8, path = {}) {
  const folder = scratchFolder();
  const records = [1, 2, 4, 8, 16].flatMap((cc) =>
    [1, 2, 4].flatMap((p) =>
      [0, 1, 2].map((day) => ({
        ...RECORD,
        ...path,
        start: new Date(Date.now() - 864e5 * (day + 1) + 6e5 * (cc * 5 + p)).toISOString(),
        cc,
        p,
        duration_s: 40 * (1 + Math.abs(Math.log2(cc / bestCc))) + day / 10,
      })),
    ),
  );
  await writeFile(join(folder, 'log.jsonl'), records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  const home = join(folder, 'home');
  await ingest([join(folder, 'log.jsonl')], { home });
  await analyze({ home });
  return home;
}

/** The lines that `export` prints, less the header. */
export async function storedIn(home) {
  let text = '';
  for await (const piece of exportRecords({ home })) text += piece;
  return text.trim().split('\n').slice(1);
}
