import { expect, it } from 'vitest';
import { ingest } from '../../logs/ingest.js';
import { scratchFolder } from '../support/scratch.js';
import { logFile, storedRecords } from './support/logs.js';
import { gridFtpText, runOf } from './support/server-logs.js';

const TABLE = 'source,destination,rtt_ms,throughput_mbps\na,b,,50\na,b,7,60\na,b,,900\n';

it('supplies only what a log lacks, and no capacity that a record exceeds', async () => {
  const home = scratchFolder();
  await ingest([logFile(TABLE)], { home, source: 'other', rttMs: 40, bandwidthMbps: 100 });
  expect(await storedRecords(home)).toMatchObject([
    { source: 'a', rttMs: 40, bandwidthMbps: 100 },
    { source: 'a', rttMs: 7, bandwidthMbps: 100 },
    { source: 'a', rttMs: 40, bandwidthMbps: null },
  ]);
});

it.each([
  ['a table', TABLE, 3],
  ['a server log', gridFtpText(runOf({ destination: null })), 1],
])('completes the records of %s that is ingested again with more options', async (_, text, count) => {
  const [home, direct, log] = [scratchFolder(), scratchFolder(), logFile(text)];
  const facts = { destination: 'b', bandwidthMbps: 100, bufferBytes: 2 ** 20 };
  await ingest([log], { home, rttMs: 40 });
  expect(await ingest([log], { home, ...facts })).toMatchObject({ added: 0, duplicates: count, updated: count });
  await ingest([log], { home: direct, rttMs: 40, ...facts });
  expect(await storedRecords(home)).toEqual(await storedRecords(direct));
  expect((await storedRecords(home))[0]).toMatchObject({ rttMs: 40, ...facts });
});

it.each([
  [{ bandwidthMbps: 0 }, '--bandwidth-mbps: expected a number above 0, but got 0'],
  [{ rttMs: Number.NaN }, '--rtt-ms: expected'],
  [{ bufferBytes: 0.5 }, '--buffer: expected'],
  [{ source: ' ' }, '--source: expected a name'],
  [{ aliases: { a: [''] } }, '--alias: expected a name'],
])('refuses the option %o by name', async (options, message) => {
  const refusal = { name: 'InputError', message: expect.stringContaining(message) };
  await expect(ingest([logFile(TABLE)], { home: scratchFolder(), ...options })).rejects.toMatchObject(refusal);
});
