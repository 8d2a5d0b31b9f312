import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ingest } from '../../logs/ingest.js';
import { loadLog } from '../../logs/read-log.js';
import { scratchFolder } from '../support/scratch.js';
import {
  exported,
  fixture,
  fixtureText,
  logFile,
  logOfRates,
  range,
  storedRates,
  storedRecords,
} from './support/logs.js';

const native = fixture('native.csv');

it('stores what the log says, and adds nothing the second time, in any spelling', async () => {
  const home = scratchFolder();
  expect(await ingest([native], { home })).toEqual({
    added: 3,
    duplicates: 0,
    updated: 0,
    rejected: 0,
    rejections: [],
    skipped: 0,
  });
  const again = [native, fixture('native.jsonl'), logFile(fixtureText('native.csv').toUpperCase())];
  expect(await ingest(again, { home, tool: 'http' })).toMatchObject({ added: 0, duplicates: 9 });
  expect(await storedRecords(home)).toEqual((await loadLog(native)).records);
});

it('takes alike rows with a start time for one transfer', async () => {
  const twice = logFile(fixtureText('native.csv').repeat(2));
  expect(await ingest([twice], { home: scratchFolder() })).toMatchObject({ added: 3, duplicates: 3 });
});

it('takes alike rows with no time for separate runs, and adds only the new ones of a grown log', async () => {
  const home = scratchFolder();
  const log = logOfRates([7, 7, 3]);
  expect(await ingest([log, log], { home })).toMatchObject({ added: 3, duplicates: 3 });
  expect(await ingest([logOfRates([7, 7, 3, 1, 7])], { home })).toMatchObject({ added: 2, duplicates: 3 });
  expect(await storedRates(home)).toEqual([7, 7, 3, 1, 7]);
});

it('counts every rejected row and lists the first hundred', async () => {
  const file = logOfRates(range(-4999, 5002));
  const result = await ingest([file], { home: scratchFolder() });
  expect(result).toMatchObject({ added: 2, rejected: 5000 });
  expect(result.rejections).toHaveLength(100);
  expect(result.rejections[0]).toEqual({ file, line: 2, reason: expect.stringContaining('throughput_mbps') });
});

it('adds nothing when one of the files cannot be read', async () => {
  const home = scratchFolder();
  const absent = join(home, 'absent.csv');
  await expect(ingest([native, absent], { home })).rejects.toMatchObject({
    name: 'InputError',
    message: `Cannot read ${absent}: no such file or directory`,
  });
  expect(await storedRecords(home)).toEqual([]);
  expect(await ingest([native], { home })).toMatchObject({ added: 3 });
});

it('explains a home that is not a folder', async () => {
  await expect(ingest([native], { home: logFile('') })).rejects.toThrow(/not a directory.*--home/);
});

it('keeps credentials out of the store', async () => {
  const home = scratchFolder();
  await ingest([logFile('source,destination,throughput_mbps\nftp://ann:secret@a/x,https://b/?sig=secret,1\n')], {
    home,
  });
  expect((await exported(home)).split('\n')[1]).toBe(',a,b,,,,,,,,,,1,');
});

it.each(['it\'s "here"', 'a[1]*?{b,c}', 'cc=7/ü #%20', 'back\\slash', 'back\\slash*'])(
  'works in a home named %s, apart from its neighbours',
  async (name) => {
    const parent = scratchFolder();
    await ingest([native], { home: join(parent, 'a1xy{b,c}') });
    const home = join(parent, name);
    await ingest([native], { home });
    expect(await ingest([native], { home })).toMatchObject({ added: 0 });
    expect(await storedRecords(home)).toEqual((await loadLog(native)).records);
  },
);
