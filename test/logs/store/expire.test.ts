import { appendFileSync, cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ingest } from '../../../logs/ingest.js';
import { openBatchLog } from '../../../logs/store/batch-log.js';
import { openDatabase, sqlText } from '../../../logs/store/database.js';
import { expireRecords, readmitRecords } from '../../../logs/store/expire.js';
import { NO_HORIZON } from '../../../logs/store/horizon.js';
import { openStore } from '../../../logs/store/read.js';
import { analyze } from '../../../offline/analyze.js';
import { loadKnowledge } from '../../../offline/knowledge-file.js';
import { scratchFolder } from '../../support/scratch.js';
import { startActor } from '../support/child.js';
import { finishedCopy, logFile, range, storedRates, storedRecords } from '../support/logs.js';
import { recordAt } from '../support/record.js';
import { gridFtpText, NOON, runOf } from '../support/server-logs.js';

const DAY = 86_400_000;
const day = (number) => NOON + number * DAY;
/** Each row's rate is its day. */
const rowsOn = (days, source = 'a') =>
  days.map((each) => `${new Date(day(each)).toISOString()},${source},b,${each},4,2\n`).join('');
const logOn = (days, source?) => logFile(`start,source,destination,throughput_mbps,cc,p\n${rowsOn(days, source)}`);
const serverLogOn = (days) =>
  logFile(gridFtpText(days.flatMap((each) => runOf({ at: each * DAY, folder: `day${each}` }))));
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

/** The earliest start in any file of a folder of the store, read as any Parquet reader would. */
async function earliestOnDisk(home, folder) {
  const { connection, close } = await openDatabase();
  const files = sqlText(join(home, 'records', folder, '*'));
  const start = folder === 'lines' ? 'start_ms' : 'epoch_ms(start)';
  const sql = `SELECT min(${start})::DOUBLE FROM read_parquet(${files}, union_by_name = true)`;
  return (await connection.runAndReadAll(sql).finally(close)).getRows()[0][0];
}

it('deletes old records and lines from the disk, and keeps those with no date', async () => {
  const home = scratchFolder();
  await ingest([logOn([1, 9, 2, 8]), serverLogOn([3, 7])], { home });
  await ingest([logFile('source,destination,throughput_mbps\na,b,77\n')], { home });
  await finishedCopy(home, [recordAt(4, { start: day(4) }), recordAt(5, { start: day(5) })]);
  const before = await storedRecords(home);

  expect(await expireRecords(home, day(5))).toBe(4);
  expect(await storedRecords(home)).toEqual(before.filter(({ start }) => start === null || start >= day(5)));
  expect(await earliestOnDisk(home, 'segments')).toBe(day(5));
  expect(await earliestOnDisk(home, 'lines')).toBe(day(7));
  expect(await expireRecords(home, day(5))).toBe(0);
});

it('does not take expired entries back from a log, until retention is relaxed', async () => {
  const home = scratchFolder();
  const logs = [logOn([1, 8]), serverLogOn([2, 9])];
  await ingest(logs, { home });
  const whole = await storedRates(home);
  await expireRecords(home, day(5));
  const warnings = [];
  // Another option makes it read the logs from their start.
  const options = { home, aliases: { b: ['b2'] }, onWarning: (text) => warnings.push(text) };
  expect(await ingest(logs, options)).toMatchObject({ added: 0, duplicates: 2 });
  expect(warnings).toEqual(['Retention keeps nothing from before 2026-03-07. Entries left out: 21.']);
  expect(await storedRates(home)).toHaveLength(2);

  await readmitRecords(home, NO_HORIZON);
  expect(await ingest(logs, options)).toMatchObject({ added: 2 });
  expect(sorted(await storedRates(home))).toEqual(sorted(whole));
});

it('goes on with a transfer whose segment was thinned', async () => {
  const home = scratchFolder();
  const run = runOf({ at: 9 * DAY, files: 40 });
  const log = logFile(gridFtpText([...runOf({ at: DAY, folder: 'old' }), ...run.slice(0, 20)]));
  await ingest([log], { home });
  await expireRecords(home, day(5));
  appendFileSync(log, gridFtpText(run.slice(20)));
  await ingest([log], { home });
  expect((await storedRecords(home)).map(({ files }) => files)).toEqual([40]);
});

it('keeps the store and the additive analysis right through any run of nights', async () => {
  const days = fc.uniqueArray(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 8 });
  const night = fc.record({ days, source: fc.constantFrom('a', 'c'), completes: fc.boolean(), step: fc.nat(6) });
  const property = fc.asyncProperty(fc.array(night, { minLength: 3, maxLength: 5 }), async (nights) => {
    const home = scratchFolder();
    await ingest([logOn(range(100, 100), 'steady')], { home });
    const offered = new Map();
    let horizon = 0;
    for (const { days, source, completes, step } of nights) {
      // A fact that is new replaces the stored row, which is named by its place in an earlier segment.
      await ingest([logOn(days, source)], { home, rttMs: completes ? 40 : undefined });
      for (const each of days) offered.set(`${source} ${each}`, each);
      horizon += step;
      await expireRecords(home, day(horizon));
      const expected = [...[...offered.values()].filter((each) => each >= horizon), ...range(100, 100)];
      expect(sorted(await storedRates(home))).toEqual(sorted(expected));
      expect((await analyze({ home })).records).toBe(expected.length);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});

it('lets the analysis read only the paths that lost records', async () => {
  const home = scratchFolder();
  await ingest([logOn(range(1, 20)), logOn([1, 2], 'gone'), logOn(range(100, 200), 'steady')], { home });
  await analyze({ home });
  await expireRecords(home, day(11));
  expect(await analyze({ home })).toMatchObject({ records: 210, recordsRead: 10 });
  const additive = (await loadKnowledge(home)).histories;
  expect(additive.map(({ source, records }) => `${source} ${records}`)).toEqual(['a 10', 'steady 200']);
  expect(await analyze({ home })).toMatchObject({ records: 210, recordsRead: 0 });
});

it('leaves a reader its files, and a running copy its records', async () => {
  const home = scratchFolder();
  await ingest([logOn([1, 9])], { home });
  const copy = openBatchLog(home);
  await copy.append(recordAt(2, { start: day(2) }));
  const reader = await openStore(home);
  expect(await expireRecords(home, day(5), 0)).toBe(1);
  const seen = [];
  for await (const records of reader.all().chunks) seen.push(...records.map((record) => record.throughputMbps));
  expect(seen).toEqual([1, 9, 2]);
  await copy.append(recordAt(8, { start: day(8) }));
  expect(await storedRates(home)).toEqual([9, 2, 8]);

  await Promise.all([reader.close(), copy.close()]);
  expect(await expireRecords(home, day(5), 0)).toBe(1);
  expect(await earliestOnDisk(home, 'segments')).toBe(day(8));
});

it('refuses to delete every record, as a wrong clock would have it', async () => {
  const home = scratchFolder();
  await ingest([logOn([1, 2])], { home });
  await expect(expireRecords(home, day(9000))).rejects.toThrow(/Deleted nothing.*clock/);
  await ingest([logOn([3])], { home });
  expect(await storedRates(home)).toEqual([1, 2, 3]);
});

it('keeps the earlier edition of a segment if the new one is damaged', async () => {
  const home = scratchFolder();
  await ingest([logOn([1, 9])], { home });
  const reader = await openStore(home);
  await expireRecords(home, day(5), 0).finally(reader.close);
  const folder = join(home, 'records', 'segments');
  const files = readdirSync(folder);
  writeFileSync(
    join(
      folder,
      files.find((name) => name.includes('.1-')),
    ),
    'rot',
  );
  await expect(expireRecords(home, day(5))).rejects.toThrow('is damaged');
  expect(readdirSync(folder)).toEqual(files);
});

it('thins a home of format version 1 without changing what it keeps', async () => {
  const home = scratchFolder();
  cpSync(fileURLToPath(new URL('../../fixtures/home-v1', import.meta.url)), home, { recursive: true });
  const before = await storedRecords(home);
  const newest = Math.max(...before.map(({ start }) => start ?? 0));
  const kept = before.filter(({ start }) => start === null || start >= newest);
  expect(await expireRecords(home, newest)).toBe(before.length - kept.length);
  expect(await storedRecords(home)).toEqual(kept);
});

it('loses and doubles nothing wherever it is killed', async () => {
  const original = scratchFolder();
  await ingest([logOn([1, 8]), serverLogOn([2, 9])], { home: original });
  await ingest([logOn([3, 7])], { home: original });
  const isKept = ({ start }) => start >= day(5);
  const kept = (await storedRecords(original)).filter(isKept);
  let step = 1;
  for (let killed = true; killed; step++) {
    const home = scratchFolder();
    cpSync(original, home, { recursive: true });
    const { signal, exitCode } = await startActor(['expire', home, day(5)], { KILL_AT_STEP: String(step) });
    killed = signal === 'SIGKILL';
    expect(killed || exitCode === 0).toBe(true);
    expect((await storedRecords(home)).filter(isKept)).toEqual(kept);
    await expireRecords(home, day(5));
    expect(await storedRecords(home)).toEqual(kept);
    expect([await earliestOnDisk(home, 'segments'), await earliestOnDisk(home, 'lines')]).toEqual([day(7), day(9)]);
  }
  expect(step).toBeGreaterThan(15);
});
