import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ingest } from '../../../logs/ingest.js';
import { compactStore } from '../../../logs/store/compact.js';
import { openDatabase, sqlPathToRead } from '../../../logs/store/database.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { openStore } from '../../../logs/store/read.js';
import { groupFiles } from '../../../logs/transfers/rebuild.js';
import { scratchFolder } from '../../support/scratch.js';
import { exported, logFile, storedRecords } from '../support/logs.js';
import { anyTraffic, asReceived, gridFtpText, runOf } from '../support/server-logs.js';

const logOf = (files) => logFile(gridFtpText(files));
const asSet = (records) => records.map((record) => JSON.stringify(record)).sort();
const run = runOf({ files: 40 });

it('stores the same records however the lines of both ends are cut up and ordered', async () => {
  const cuts = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(anyTraffic, cuts, fc.boolean(), fc.boolean(), async (sent, shares, bothEnds, newestFirst) => {
      const files = [...sent, ...(bothEnds ? asReceived(sent.slice(5)) : [])].sort((a, b) => a.end - b.end);
      const ends = [...shares.map((share) => Math.round(share * files.length)), files.length].sort((a, b) => a - b);
      const pieces = ends.map((end, index) => files.slice(Math.max(0, (ends[index - 1] ?? 0) - 1), end || 1));
      const home = scratchFolder();
      for (const piece of newestFirst ? pieces.toReversed() : pieces) await ingest([logOf(piece)], { home });
      expect(asSet(await storedRecords(home))).toEqual(asSet(await groupFiles(files)));
    }),
    { seed: 5, numRuns: Number(process.env.RUNS ?? 12) },
  );
});

it('extends a run of many hours by replacing only its last piece', async () => {
  const files = runOf({ files: 1500, fileMs: 80_000 }).sort((a, b) => a.end - b.end);
  const home = scratchFolder();
  await ingest([logOf(files.slice(0, 1000))], { home });
  expect(await ingest([logOf(files.slice(1000))], { home })).toMatchObject({ updated: 1 });
  expect(await storedRecords(home)).toEqual(await groupFiles(files));
});

it('tells a reader with a cursor which record a longer one has replaced', async () => {
  const home = scratchFolder();
  await ingest([logOf(run.slice(0, 20))], { home });
  const before = await openStore(home);
  await before.close();
  await ingest([logOf(run.slice(0, 30))], { home });
  await ingest([logOf(run)], { home });
  const store = await openStore(home);
  expect(await store.since(before.cursor)).toMatchObject({ count: 1, withdrawn: [{ files: 20 }] });
  expect(store.all().count).toBe(1);
  await store.close();
});

it('counts records, not lines, when the same log or the other end’s comes', async () => {
  const home = scratchFolder();
  const files = [...run, ...runOf({ at: 100_000 })];
  expect(await ingest([logOf(files), logOf(files)], { home })).toMatchObject({ added: 2, duplicates: 2 });
  expect(await ingest([logFile(`\n${gridFtpText(files)}`)], { home })).toMatchObject({
    added: 0,
    duplicates: 2,
    updated: 0,
  });
  expect(await ingest([logOf(asReceived(files))], { home })).toMatchObject({ added: 0, duplicates: 2, updated: 2 });
});

it('adds nothing twice to a home restored from an export', async () => {
  const [home, restored] = [scratchFolder(), scratchFolder()];
  await ingest([logOf(run)], { home });
  const backup = logFile(await exported(home));
  expect(await ingest([backup], { home })).toMatchObject({ added: 0, duplicates: 1 });
  await ingest([backup], { home: restored });
  expect(await ingest([logOf(run)], { home: restored })).toMatchObject({ added: 0, duplicates: 1 });
  expect(await exported(restored)).toBe(await exported(home));
});

it('groups stored lines again when aliases are declared, and when they are taken back', async () => {
  const home = scratchFolder();
  await ingest([logOf(run.map((file, index) => ({ ...file, destination: `192.0.2.${2 + (index % 2)}` })))], { home });
  const apart = await storedRecords(home);
  await ingest([], { home, aliases: { b: ['192.0.2.2', '192.0.2.3'] } });
  expect(await storedRecords(home)).toMatchObject([{ destination: 'b', cc: 4, files: 40 }]);
  writeFileSync(join(home, 'aliases.json'), '{"version": 1, "endpoints": {}}');
  await compactStore(home);
  expect(await storedRecords(home)).toEqual(apart);
});

it('names a damaged file of lines, and recovers as it advises', async () => {
  const home = scratchFolder();
  const logs = [run.slice(0, 10), run.slice(10, 20), run.slice(20, 30), run.slice(30)].map(logOf);
  for (const log of logs.slice(0, 3)) await ingest([log], { home });
  const second = (folder) => join(folder, readdirSync(folder).sort()[1]);
  const [lines, segment] = [second(layoutOf(home).lines), second(layoutOf(home).segments)];
  writeFileSync(lines, readFileSync(lines).subarray(0, 100));
  await expect(ingest(logs, { home })).rejects.toThrow(`${lines} is damaged`);
  rmSync(segment);
  await ingest(logs, { home });
  expect(await storedRecords(home)).toEqual(await groupFiles(run));
});

it('stores no name of a user, a job or a file', async () => {
  const home = scratchFolder();
  await ingest([logOf(runOf({ user: 'private', job: 'private', folder: 'private' }))], { home });
  const { connection, close } = await openDatabase();
  for (const folder of [layoutOf(home).lines, layoutOf(home).segments]) {
    const rows = await connection.runAndReadAll(`FROM ${sqlPathToRead(join(folder, readdirSync(folder)[0]))}`);
    expect(JSON.stringify(rows.getRowsJson())).toMatch(/^(?!.*private).*a\.example\.org/);
  }
  close();
  expect(readFileSync(layoutOf(home).bookmarks, 'utf8')).not.toMatch(/private|transfers\.log/);
});
