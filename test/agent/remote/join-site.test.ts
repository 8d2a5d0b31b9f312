import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { joinSite } from '../../../agent/remote/join-site.js';
import { asSeenFromHere } from '../../../agent/remote/site-knowledge.js';
import { succeed, xfertune } from '../../../bench/support/command.js';
import { assertSameTree, filesOf, writeTree } from '../../../bench/support/dataset.js';
import { loadKnowledge, recommend } from '../../../index.js';
import { openBatchLog } from '../../../logs/store/batch-log.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { scratchFolder } from '../../support/scratch.js';
import { learntHome, serving, storedIn, TOKEN } from '../../support/serving.js';

const PATH = ['a.example.org', 'b.example.net'];
const unknowns = { tool: null, bandwidthMbps: null, rttMs: null, bufferBytes: null, files: null, bytes: null };
const recordAt = (start) => ({
  ...unknowns,
  start,
  source: 'a',
  destination: 'b',
  cc: 1,
  p: 1,
  pp: 0,
  durationSeconds: null,
  throughputMbps: 9,
});

async function standIn(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

async function leaveInOutbox(outbox, count) {
  const log = openBatchLog(outbox);
  for (let start = 0; start < count; start++) await log.append(recordAt(start * 1000));
  return log;
}

test("recommend gives the site's answer, also once the server has gone", async () => {
  const [site, home] = [await learntHome(), scratchFolder()];
  const env = { XFERTUNE_TOKEN: TOKEN };
  const { url, process } = await serving(site, [], env);
  const args = ['recommend', ...PATH, '--json', '--server', url, '--home', home];
  const atSite = await succeed(['recommend', ...PATH, '--json', '--home', site]);
  expect((await xfertune(args)).stderr).toContain('needs a token');
  expect(await xfertune(args, env)).toMatchObject({ stdout: atSite, stderr: '' });
  process.kill();
  await process;
  const stderr = expect.stringContaining('the knowledge that it last gave');
  expect(await xfertune(args, env)).toMatchObject({ exitCode: 0, stdout: atSite, stderr });
});

test('a copy goes on without the server, and the next command sends its records and its decisions, once', async () => {
  const [site, home, folder] = [scratchFolder(), scratchFolder(), scratchFolder()];
  writeTree(join(folder, 'from'), filesOf(4, 3e6));
  const { url, process } = await serving(site);
  process.kill();
  await process;
  const remote = ['--server', url, '--home', home];
  const copied = await xfertune(['copy', `${folder}/from/`, `${folder}/to/`, ...remote]);
  expect(copied).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('The next command') });
  assertSameTree(join(folder, 'from'), join(folder, 'to'));

  const { metric } = await serving(site, ['--port', new URL(url).port]);
  // On a busy machine, the first may give up on the server too.
  const sendRest = async () => (await xfertune(['recommend', ...PATH, ...remote])).stderr;
  await expect.poll(sendRest, { timeout: 120_000 }).toBe('');
  expect(await storedIn(home)).not.toEqual([]);
  expect(await storedIn(site)).toEqual(await storedIn(home));
  expect(readdirSync(join(site, 'traces'))).toEqual(readdirSync(join(home, 'traces')));
  const duplicates = await metric('xfertune_records_posted_total{outcome="duplicate"}');
  await sendRest();
  expect(await metric('xfertune_records_posted_total{outcome="duplicate"}')).toBe(duplicates);
});

test("a copy starts from the site's surfaces", async () => {
  const folder = scratchFolder();
  writeTree(join(folder, 'from'), filesOf(20, 100));
  const here = { source: hostname(), destination: hostname(), files: 20, bytes: 2000 };
  const { url } = await serving(await learntHome(2, here));
  const args = ['copy', `${folder}/from/`, `${folder}/to/`, '--dry-run', '--json', '--home', join(folder, 'home')];
  const startOf = async (more) => JSON.parse(await succeed([...args, ...more])).decisions[0].cc;
  expect(await startOf([])).toBeGreaterThan(2);
  expect(await startOf(['--server', url])).toBe(2);
  expect(readdirSync(folder)).toEqual(['from']);
});

test('a long log is sent in parts, but only once its copy has ended', async () => {
  const site = scratchFolder();
  const { outbox, send } = await joinSite({ server: (await serving(site)).url, home: scratchFolder() });
  const log = await leaveInOutbox(outbox, 5000);
  await send();
  expect(await storedIn(site)).toEqual([]);
  await log.close();
  const left = () => send().then(() => readdirSync(layoutOf(outbox).batchLogs));
  await expect.poll(left, { timeout: 120_000 }).toEqual([]);
  expect(await storedIn(site)).toHaveLength(5000);
});

test.each([
  ['is silent', () => {}, 'no answer within'],
  ['is something else', (_, reply) => reply.end('<html>'), 'not knowledge'],
  ['redirects', (_, reply) => reply.writeHead(307, { location: '/elsewhere' }).end(), 'answered 307'],
])('a server that %s costs no record', async (_, handler, words) => {
  const warnings = [];
  const options = { server: await standIn(handler), home: scratchFolder(), onWarning: (text) => warnings.push(text) };
  const { outbox, send, reached } = await joinSite(options);
  await (await leaveInOutbox(outbox, 1)).close();
  await send();
  expect(reached).toBe(false);
  expect(warnings).toEqual([expect.stringContaining(words), expect.stringContaining('Not all was sent')]);
  expect(readdirSync(layoutOf(outbox).batchLogs)).toEqual([expect.stringMatching(/\.jsonl$/)]);
});

test("the history of the server's localhost does not answer for another host's disk", async () => {
  const knowledge = await loadKnowledge(await learntHome(8, { destination: 'localhost' }));
  const basisWith = (host) =>
    recommend(asSeenFromHere({ host, knowledge }), { source: PATH[0], destination: '/data/' }).basis;
  expect([basisWith(hostname()), basisWith('elsewhere')]).toEqual(['history', 'heuristic']);
});

test.each(['tune.example.org:8642', 'http://me:hunter22@127.0.0.1/'])('refuses --server %s', async (server) => {
  await expect(joinSite({ server, home: scratchFolder() })).rejects.toThrow(/^--server: expected(?!.*hunter22)/);
});
