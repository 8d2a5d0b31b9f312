import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ingest } from '../../../logs/ingest.js';
import { loadLog } from '../../../logs/read-log.js';
import { toMbps } from '../../../logs/record.js';
import { describeWithSharedData, sharedData } from '../../support/requirements.js';
import { scratchFolder } from '../../support/scratch.js';
import { exported, fixture, logFile, storedRecords } from '../support/logs.js';

it('converts the units, and tells p from cc', async () => {
  const { records } = await loadLog(fixture('sweep.csv'), { tool: 'http' });
  expect(records[0]).toEqual({
    start: Date.UTC(2015, 3, 10, 11, 11, 55, 293),
    source: 'Alpha',
    destination: 'Beta/Store',
    tool: 'globus-url-copy',
    bandwidthMbps: 10_000,
    rttMs: 44,
    bufferBytes: 33_554_432,
    files: 1000,
    bytes: 1_048_576_000,
    cc: 4,
    p: 2,
    pp: 8,
    durationSeconds: 16,
    throughputMbps: 524.288,
  });
  expect(records[1].bandwidthMbps).toBe(10_000);
});

it('leaves a time that has lost its hour unknown, and rejects an impossible rate', async () => {
  const { records, rejections } = await loadLog(fixture('sweep.csv'));
  expect(records[1].start).toBeNull();
  expect(rejections).toMatchObject([{ line: 4, reason: expect.stringContaining("more than the link's") }]);
});

it('reads the older column names, na, and a date in place of the duration', async () => {
  expect((await loadLog(fixture('sweep-old.csv'))).records).toMatchObject([
    { start: null, files: 100, cc: 2, p: 4, pp: 0, durationSeconds: 20, bandwidthMbps: 1000 },
    { cc: null, p: 4, pp: null },
    { cc: null, p: 4, pp: null },
    { p: 8, durationSeconds: null },
  ]);
});

describeWithSharedData('the real sweeps', () => {
  it('all go in but 14 impossible rates, agree with their own durations, and survive an export', async () => {
    const folder = join(sharedData, 'xsede');
    const files = readdirSync(folder).map((name) => join(folder, name));
    const home = scratchFolder();
    expect(await ingest(files, { home })).toMatchObject({ added: 47_786, duplicates: 0, rejected: 14 });
    const timed = (await storedRecords(home)).filter(({ durationSeconds }) => durationSeconds !== null);
    const errors = timed.map((each) => Math.abs(toMbps(each.bytes, each.durationSeconds) / each.throughputMbps - 1));
    expect(errors).toHaveLength(38_382);
    expect(Math.max(...errors)).toBeLessThan(0.005);
    expect(await ingest([logFile(await exported(home))], { home })).toMatchObject({ added: 0, rejected: 0 });
  });

  it('include the lab sweep, whole', async () => {
    const { records, rejections } = await loadLog(join(sharedData, 'lab', 'sweep.csv'));
    expect([records.length, rejections.length]).toEqual([306, 0]);
  });
});
