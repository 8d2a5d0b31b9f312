import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeed } from '../../../bench/support/command.js';
import { knowledgePath } from '../../../offline/knowledge-file.js';
import { scratchFolder } from '../../support/scratch.js';
import { learntHome, serving } from '../../support/serving.js';

const ASK = '/v1/recommendation?source=a.example.org&destination=b.example.net';
const SOON = { timeout: 60_000 };

test('answers exactly as the command does, and describes every key', async () => {
  const home = await learntHome();
  const { send } = await serving(home);
  const described = (await send('/openapi.json')).json.paths['/v1/recommendation'].get;
  const cases = [
    ['&files=900&bytes=1.5+TiB&maxCc=4&maxP=2', '--files 900 --bytes 1.5TiB --max-cc 4 --max-p 2'],
    [
      '&tool=rclone&rttMs=80&bandwidthMbps=1e4&buffer=4MiB&maxStreams=6&flags=true',
      '--tool rclone --rtt-ms 80 --bandwidth-mbps 1e4 --buffer 4MiB --max-streams 6 --flags',
    ],
  ];
  for (const [parameters, flags] of cases) {
    const args = ['recommend', 'a.example.org', 'b.example.net', ...flags.split(' '), '--json', '--home', home];
    const { json } = await send(ASK + parameters);
    expect(json).toEqual(JSON.parse(await succeed(args)));
    const keys = Object.keys(described.responses[200].content['application/json'].schema.properties);
    expect(keys).toEqual(expect.arrayContaining(Object.keys(json)));
  }
  expect((await send('/v1/paths')).json.paths).toMatchObject([{ source: 'a.example.org', records: 45, clusters: 1 }]);
});

test('names the parameter at fault', async () => {
  const { send } = await serving(scratchFolder());
  const faults = {
    '&files=ten&bytes=1GB': 'files',
    '&files=1.5&bytes=1GB': 'files',
    '&files=1e15&bytes=1GB': 'files',
    '&files=3': 'bytes',
    '&files=3&bytes=3+parsecs': 'bytes',
    '&files=3&bytes=0': 'bytes',
    '&buffer=big': 'buffer',
    '&maxStreams=1e9': 'maxStreams',
    '&rttMs=-1': 'rttMs',
    '&tool=scp': 'tool',
    '&source=again': 'source',
    '&max_cc=4': 'max_cc',
    '&linkConfig=true': 'linkConfig',
  };
  for (const [parameters, field] of Object.entries(faults)) {
    const message = expect.stringMatching(`^${field}: `);
    expect(await send(ASK + parameters), parameters).toMatchObject({ status: 400, json: { field, message } });
  }
  expect((await send('/v1/recommendation?source=a')).json.field).toBe('destination');
  const badUrl = await send('/v1/recommendation?source=a&destination=ftp://me:hunter22@b:port/');
  expect(badUrl.json.field).toBe('destination');
  expect(badUrl.text).not.toContain('hunter22');
});

test('takes a local path only from a caller on its own machine', async () => {
  const { send } = await serving(scratchFolder());
  const local = '/v1/recommendation?source=https://a.example.org/x/&destination=/data/';
  expect((await send(local)).status).toBe(200);
  const relayed = await send(local, { headers: { 'x-forwarded-for': '192.0.2.7' } });
  expect(relayed).toMatchObject({ status: 400, json: { field: 'destination' } });
});

test('starts with no knowledge, takes up each new one, and keeps the last while the file is damaged or gone', async () => {
  const home = join(scratchFolder(), 'not-yet');
  const [first, second] = [await learntHome(8), await learntHome(2)];
  const { send, metric } = await serving(home);
  const answer = async () => (await send(ASK)).json;
  const failures = () => metric('xfertune_knowledge_loads_total{outcome="failed"}');
  expect((await answer()).basis).toBe('heuristic');

  mkdirSync(home);
  copyFileSync(knowledgePath(first), knowledgePath(home));
  await expect.poll(answer, SOON).toMatchObject({ basis: 'history', cc: 8 });
  for (const spoil of [(path) => writeFileSync(path, '{"version":1,"hist'), rmSync]) {
    const before = await failures();
    spoil(knowledgePath(home));
    await expect.poll(failures, SOON).toBeGreaterThan(before);
    expect(await answer()).toMatchObject({ basis: 'history', cc: 8 });
  }
  expect(await metric('xfertune_knowledge_file_unusable')).toBe(1);

  copyFileSync(knowledgePath(second), knowledgePath(home));
  await expect.poll(answer, SOON).toMatchObject({ cc: 2 });
  expect(await metric('xfertune_knowledge_file_unusable')).toBe(0);
});
