import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../agent/server/limits.js';
import { xfertune } from '../../../bench/support/command.js';
import { scratchFolder } from '../../support/scratch.js';
import { learntHome, RECORD, serving, storedIn, TOKEN } from '../../support/serving.js';

test('refuses to start on an open address without a sound token, or on a port in use', async () => {
  const home = scratchFolder();
  const { port } = new URL((await serving(home)).url);
  const refusals = [
    [['--host', '0.0.0.0', '--port', port], {}, 'needs a token'],
    [['--host', '0.0.0.0', '--port', port], { XFERTUNE_TOKEN: 'short' }, '16 or more'],
    [['--token-file', join(home, 'absent')], {}, 'no such file'],
    [['--port', port], {}, `Port ${port} is already in use`],
  ];
  for (const [args, env, words] of refusals) {
    const outcome = await xfertune(['serve', '--home', home, ...args], env);
    expect(outcome).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(words) });
  }
});

test('with a token, admits only those who have it, and lets a browser read but not post', async () => {
  const home = scratchFolder();
  writeFileSync(join(home, 'token'), `\uFEFF${TOKEN}\r\n`);
  const { send, post, process } = await serving(home, ['--token-file', join(home, 'token')]);
  const statusWith = async (authorization) => (await send('/v1/paths', { headers: { authorization } })).status;
  const basic = `Basic ${btoa(`anyone:${TOKEN}`)}`;
  expect((await send('/healthz')).status).toBe(200);
  for (const path of ['/metrics', '/v1/knowledge', '/openapi.json']) expect((await send(path)).status).toBe(401);
  expect((await send('/')).headers['www-authenticate']).toMatch(/^Basic/);
  expect(await statusWith(`Bearer ${TOKEN}x`)).toBe(401);
  expect(await statusWith(`Bearer ${TOKEN}`)).toBe(200);
  expect(await statusWith(basic)).toBe(200);
  expect((await post(RECORD, { authorization: basic })).status).toBe(401);
  expect((await post(RECORD, { authorization: `Bearer ${TOKEN}` })).status).toBe(200);
  process.kill('SIGINT');
  expect(await process).toMatchObject({ exitCode: 0, stderr: expect.not.stringContaining(TOKEN) });
});

test('with no token, answers neither to a foreign name nor to a post from a web page', async () => {
  const { send, post } = await serving(scratchFolder());
  for (const host of ['rebound.example.org', '127.0.0.1.example.org', 'localhost.example.org:80']) {
    expect((await send('/v1/paths', { headers: { host } })).status).toBe(403);
  }
  expect((await send('/v1/paths', { headers: { host: 'localhost:9000' } })).status).toBe(200);
  expect((await post(RECORD, { origin: 'https://example.org' })).status).toBe(403);
});

test('limits the rate of posts, and labels metrics only with its own routes', async () => {
  const { send, post } = await serving(scratchFolder());
  for (let sent = 0; sent < LIMITS.postsPerMinute; sent++) expect((await post('')).status).toBe(400);
  expect(await post(RECORD)).toMatchObject({ status: 429, headers: { 'retry-after': expect.any(String) } });
  expect((await send('/v1/recommendation?source=private-name&destination=b')).status).toBe(200);
  expect((await send('/private-name')).status).toBe(404);
  const { text } = await send('/metrics');
  expect(text).toContain('xfertune_http_request_duration_seconds_count{route="other",status="404"} 1');
  expect(text).not.toContain('private-name');
});

test('finishes a post that is under way when it is told to stop', async () => {
  const home = scratchFolder();
  const { url, process, send } = await serving(home);
  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const posting = request(`${url}/v1/records`, { method: 'POST', headers });
  await once(posting, 'continue');
  process.kill('SIGTERM');
  await expect.poll(() => send('/healthz').catch(({ code }) => code), { timeout: 60_000 }).toBe('ECONNREFUSED');
  const [reply] = await once(posting.end(JSON.stringify(RECORD)), 'response');
  expect(reply.resume().statusCode).toBe(200);
  expect((await process).exitCode).toBe(0);
  expect(await storedIn(home)).toHaveLength(1);
});

test('serves the report, and builds it again only when the home has changed', async () => {
  const { send, post } = await serving(await learntHome());
  const first = await send('/');
  expect(first).toMatchObject({ status: 200, text: expect.stringContaining('a.example.org') });
  const again = () => send('/', { headers: { 'if-none-match': first.headers.etag } });
  expect((await again()).status).toBe(304);
  await post(RECORD);
  await expect.poll(async () => (await again()).status, { timeout: 240_000, interval: 500 }).toBe(200);
});
