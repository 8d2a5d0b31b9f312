import { createHash } from 'node:crypto';
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ingest } from '../../../logs/ingest.js';
import { compactStore } from '../../../logs/store/compact.js';
import { openDatabase, sqlText } from '../../../logs/store/database.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { scratchFolder } from '../../support/scratch.js';
import { exported, fixture, fixtureText, logOfRates, range, storedRates, storedRecords } from '../support/logs.js';

function storedHome() {
  const home = scratchFolder();
  cpSync(fixture('../home-v1'), home, { recursive: true });
  const first = (folder) => join(folder, readdirSync(folder).sort()[0]);
  return { home, segment: first(layoutOf(home).segments), batchLog: first(layoutOf(home).batchLogs) };
}

async function expectEveryUseRefused(home, path, advice) {
  for (const use of [storedRecords, compactStore, () => ingest([logOfRates([1])], { home })]) {
    const error = await use(home).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: 'InputError', message: expect.stringMatching(advice) });
    expect(error.message).toContain(path);
  }
}

it('finds nothing in an absent home, and does not make it', async () => {
  const home = join(scratchFolder(), 'absent');
  expect(await storedRecords(home)).toEqual([]);
  expect(existsSync(home)).toBe(false);
});

it('keeps row order across chunks, row groups and segments', async () => {
  const home = scratchFolder();
  const rates = range(1, 130_000).map((index) => (index * 7919) % 1_000_003);
  await ingest([logOfRates(rates.slice(0, 125_000))], { home });
  await ingest([logOfRates(rates.slice(124_000))], { home });
  const stored = await storedRates(home);
  expect(stored.length).toBe(rates.length);
  expect(stored.findIndex((rate, index) => rate !== rates[index])).toBe(-1);
});

it('opens a home of format version 1', async () => {
  const { home } = storedHome();
  expect(await exported(home)).toBe(fixtureText('home-v1.csv'));
  await compactStore(home);
  expect(await exported(home)).toBe(fixtureText('home-v1.csv'));
});

it.each([
  ['cut short', (bytes) => bytes.subarray(0, 100)],
  ['changed in one bit', (bytes) => bytes.map((byte, index) => (index === 60 ? byte ^ 1 : byte))],
])('names a segment that was %s, and recovers as it advises', async (_, damage) => {
  const { home, segment } = storedHome();
  writeFileSync(segment, damage(readFileSync(segment)));
  await expectEveryUseRefused(home, segment, /is damaged.*delete it and run `xfertune ingest`/);
  rmSync(segment);
  expect(await ingest([fixture('native.csv')], { home })).toMatchObject({ added: 3 });
});

it('names a damaged batch log, and recovers as it advises', async () => {
  const { home, batchLog } = storedHome();
  const before = await storedRecords(home);
  appendFileSync(batchLog, 'garbage\n');
  await expectEveryUseRefused(home, batchLog, /is damaged: line 2.*Move it out/);
  renameSync(batchLog, join(home, 'moved'));
  expect(await ingest([join(home, 'moved')], { home })).toMatchObject({ added: 1, rejected: 1 });
  expect(await storedRecords(home)).toEqual(before);
});

it('refuses a batch log from a newer version', async () => {
  const { home, batchLog } = storedHome();
  writeFileSync(batchLog, '{"version":2}\n');
  await expectEveryUseRefused(home, batchLog, /version 2.*Upgrade/);
});

it('refuses a segment from a newer version', async () => {
  const { home } = storedHome();
  const draft = join(home, 'draft.parquet');
  const { connection, close } = await openDatabase();
  await connection.run(`COPY (SELECT 1) TO ${sqlText(draft)} (KV_METADATA {xfertune_version: '4'})`).finally(close);
  const checksum = createHash('sha256').update(readFileSync(draft)).digest('hex').slice(0, 16);
  const segment = join(layoutOf(home).segments, `00000009-${checksum}.parquet`);
  renameSync(draft, segment);
  await expectEveryUseRefused(home, segment, /version 4.*Upgrade/);
});
