import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { simulatedFiles } from '../../../bench/eta/queue-simulation.js';
import { analyze, eta, InputError, ingest } from '../../../index.js';
import { seededRandom } from '../../../online/replay/random.js';
import { PATH, recordsOf, START } from '../../online/eta/histories.js';
import { scratchFolder } from '../../support/scratch.js';
import { serving } from '../../support/serving.js';
import { homeWith, nativeLog, rucioLog } from './logs.js';

const DATASET = { ...PATH, files: 100, bytes: 1e10 };
const steadyHome = (fields = {}) => homeWith(nativeLog(recordsOf(30, () => ({ seconds: 100, ...fields }))));
const run = (home, ...args) =>
  execa('node', ['dist/agent/cli/main.js', '--home', home, 'eta', ...args], { reject: false });
const QUESTION = [PATH.source, PATH.destination, '--files', '100', '--bytes', '10GB', '--json'];

test('records and aliases count as soon as they are ingested, before and after an analysis', async () => {
  const home = await steadyHome();
  expect((await eta({ ...DATASET, home })).seconds).toBeCloseTo(100, -1);
  await analyze({ home });
  expect((await eta({ ...DATASET, home })).reason).toContain('surface');
  const slow = recordsOf(5, () => ({ seconds: 300 }), { from: START + 864e5 });
  await ingest([nativeLog(slow)], { home, aliases: { 'Site/A': [PATH.source] } });
  for (const source of ['gsiftp://A.example.org/data/', 'site/a']) {
    expect((await eta({ ...DATASET, source, home })).seconds).toBeCloseTo(300, -1.8);
  }
});

test('a home of version 1 and an empty one both answer', async () => {
  const home = scratchFolder();
  expect(await eta({ ...DATASET, home })).toMatchObject({ seconds: null, model: 'none' });
  expect(readdirSync(home)).toEqual([]);
  cpSync('test/fixtures/home-v1', home, { recursive: true });
  const [{ source, destination }] = (await import('../../fixtures/home-v1/knowledge.json')).histories;
  expect((await eta({ ...DATASET, source, destination, home })).seconds).toBeGreaterThan(0);
});

test('a partly logged rule is found by its id, and has about its true time left', async () => {
  const files = simulatedFiles(0, 300, 0.3, seededRandom(2));
  const { job } = files.findLast(({ name }) => name.endsWith('-49'));
  const own = files.filter((file) => file.job === job).sort((a, b) => a.end - b.end);
  const now = own[24].end + 1;
  const home = await homeWith(rucioLog(files.filter(({ end }) => end <= now)));
  const bytes = own.reduce((sum, file) => sum + file.bytes, 0);
  const options = { home, source: 'SITE-0', destination: 'SITE-T0', files: 50, bytes, rule: job, now };
  const { seconds } = await eta(options);
  expect(Math.abs(Math.log((1000 * seconds) / (own.at(-1).end - now)))).toBeLessThan(0.3);
  expect((await eta({ ...options, files: 25 })).seconds).toBe(0);
  await expect(eta({ ...options, rule: 'other' })).rejects.toThrow('--rule: none of');
});

test.each([
  [{ files: 0 }, '--files'],
  [{ bytes: undefined }, '--bytes'],
  [{ cc: 1.5 }, '--cc'],
  [{ doneBytes: 1 }, '--elapsed'],
  [{ doneBytes: 2e10, elapsedSeconds: 5 }, '--done-bytes'],
  [{ doneBytes: 1, elapsedSeconds: Number.NaN }, '--elapsed'],
  [{ rule: 'r', doneBytes: 1 }, '--rule'],
  [{ model: 'beta' }, '--model'],
  [{ model: 'delta' }, 'has not been trained'],
])('%o is refused', async (options, words) => {
  const error = await eta({ ...DATASET, home: scratchFolder(), ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(words);
});

test('the command, the route and --server agree, and a damaged cache changes nothing', async () => {
  const home = await steadyHome();
  const { seconds, ...rest } = JSON.parse((await run(home, ...QUESTION)).stdout);
  expect(rest).toMatchObject({ model: 'xfertune', lowSeconds: expect.any(Number), highSeconds: expect.any(Number) });
  for (const name of readdirSync(join(home, 'eta/recent')))
    writeFileSync(join(home, 'eta/recent', name), '{"version":1');
  const { send, url } = await serving(home);
  const route = `/v1/eta?source=${PATH.source}&destination=${PATH.destination}&files=100&bytes=10GB`;
  expect((await send(route)).json.seconds).toBeCloseTo(seconds, 1);
  expect(JSON.parse((await run(scratchFolder(), ...QUESTION, '--server', url)).stdout).seconds).toBeCloseTo(seconds, 1);
  expect((await send(`${route}&doneBytes=5GB&elapsed=50s`)).json.seconds).toBeCloseTo(50, -1);
  expect((await send(`${route}&doneBytes=5GB`)).json).toMatchObject({ statusCode: 400, field: 'elapsed' });
});
