import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openBatchLog } from '../../../logs/store/batch-log.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { scratchFolder } from '../../support/scratch.js';
import { finishedCopy, range, storedRates, storedRecords } from '../support/logs.js';
import { recordAt } from '../support/record.js';

const onlyLogOf = (home) => join(layoutOf(home).batchLogs, readdirSync(layoutOf(home).batchLogs)[0]);

it('makes no file for a copy with nothing to teach', async () => {
  const home = scratchFolder();
  await finishedCopy(home, [recordAt(0), recordAt(Number.NaN)]);
  expect(readdirSync(home)).toEqual([]);
});

it('shows overlapping appends, in order, while the copy runs', async () => {
  const home = scratchFolder();
  const log = openBatchLog(home);
  const records = range(1, 20).map((rate) => recordAt(rate));
  await Promise.all(records.map(log.append));
  expect(await storedRecords(home)).toEqual(records);
  await log.close();
  await log.close();
  await expect(log.append(recordAt(1))).rejects.toThrow('closed');
});

it('keeps a measured rate and forgets what contradicts it', async () => {
  const home = scratchFolder();
  await finishedCopy(home, [recordAt(500, { bandwidthMbps: 100, bufferBytes: 0 })]);
  expect(await storedRecords(home)).toEqual([recordAt(500)]);
});

it('writes no credentials', async () => {
  const home = scratchFolder();
  await finishedCopy(home, [recordAt(1, { source: 'ftp://ann:secret@a.example.org/' })]);
  expect(readFileSync(onlyLogOf(home), 'utf8')).toContain('"source":"a.example.org"');
});

it('is not harmed by a torn last line', async () => {
  const home = scratchFolder();
  await finishedCopy(home, [recordAt(1)]);
  appendFileSync(onlyLogOf(home), '{"version":1,"sta');
  expect(await storedRates(home)).toEqual([1]);
});
