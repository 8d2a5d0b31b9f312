import { appendFileSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ingest } from '../../../logs/ingest.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { groupFiles } from '../../../logs/transfers/rebuild.js';
import { scratchFolder } from '../../support/scratch.js';
import { load, logFile, range, storedRates, storedRecords } from '../support/logs.js';
import { gridFtpText, NOON, runOf } from '../support/server-logs.js';

const HEADER = 'start,source,destination,throughput_mbps\n';
const rows = (first, count) =>
  range(first, count)
    .map((index) => `${new Date(NOON + 1000 * index).toISOString()},a,b,${index}.25\n`)
    .join('');

it('does not open a log that is untouched, and counts it as before', async () => {
  const [home, log] = [scratchFolder(), logFile(`${HEADER}bad\n${rows(1, 3)}`)];
  await ingest([log], { home });
  const result = await ingest([log], { home, onProgress: expect.unreachable });
  expect(result).toMatchObject({ added: 0, duplicates: 3, rejected: 1 });
});

it('parses only the new lines of a grown log, and knows their numbers', async () => {
  const [home, log] = [scratchFolder(), logFile(`${HEADER}${rows(1, 5000)}bad\n`)];
  await ingest([log], { home });
  appendFileSync(log, `${rows(5001, 2)}worse\n`);
  const result = await ingest([log], { home });
  expect(result).toMatchObject({ added: 2, duplicates: 5000, rejected: 2, rejections: [{ line: 5005 }] });
});

it('reads all of a log again once a line in it has been corrected', async () => {
  const [home, log] = [scratchFolder(), logFile(HEADER + rows(1, 5000).replace(',4000.25', ',4OOO.25'))];
  await ingest([log], { home });
  writeFileSync(log, HEADER + rows(1, 5001));
  expect(await ingest([log], { home })).toMatchObject({ added: 2, duplicates: 4999, rejected: 0 });
});

it('follows a running transfer through renaming, gzip and truncation', async () => {
  const files = runOf({ files: 90 }).sort((a, b) => a.end - b.end);
  const [home, log] = [scratchFolder(), logFile(gridFtpText(files.slice(0, 30)))];
  const nightly = () => ingest([dirname(log)], { home });
  await nightly();
  appendFileSync(log, gridFtpText(files.slice(30, 50)));
  renameSync(log, `${log}.1`);
  writeFileSync(log, '');
  expect(await ingest([log, `${log}.1`], { home })).toMatchObject({ added: 0, updated: 1 });
  writeFileSync(`${log}.2.gz`, gzipSync(readFileSync(`${log}.1`)));
  rmSync(`${log}.1`);
  writeFileSync(log, gridFtpText(files.slice(50, 70)));
  await nightly();
  writeFileSync(log, gridFtpText(files.slice(70)));
  await nightly();
  expect(await storedRecords(home)).toEqual(await groupFiles(files));
});

it('replaces a record whose last digits had not been written', async () => {
  const [home, log] = [scratchFolder(), logFile(HEADER + rows(416, 2).slice(0, -5))];
  await ingest([log], { home });
  appendFileSync(log, '7.25\n');
  await ingest([log], { home });
  expect(await storedRates(home)).toEqual([416.25, 417.25]);
});

it('keeps an unended last row that is read again without the flag that it needs', async () => {
  const [home, log] = [scratchFolder(), logFile(HEADER + rows(1, 2).replaceAll(',a,', ',,').trimEnd())];
  await ingest([log], { home, source: 'a' });
  expect(await ingest([log], { home })).toMatchObject({ rejected: 2 });
  expect(await storedRates(home)).toEqual([1.25, 2.25]);
});

it('replaces the record of an rclone run that went on, and keeps that of one that had ended', async () => {
  const statistics = (minute, seconds, transfers) => {
    const time = new Date(NOON + 60_000 * minute + 1000 * seconds).toISOString();
    const stats = { bytes: 1e6 * transfers, elapsedTime: seconds, transfers, totalTransfers: transfers };
    return `${JSON.stringify({ level: 'notice', time, stats })}\n`;
  };
  const [home, log] = [scratchFolder(), logFile('')];
  for (const line of [statistics(0, 10, 5), statistics(0, 20, 9), statistics(5, 10, 2)]) {
    appendFileSync(log, line);
    await ingest([log], { home, source: 'a', destination: 'b' });
  }
  expect(await storedRecords(home)).toMatchObject([{ files: 9 }, { files: 2 }]);
});

it.each([
  ['a table', HEADER + rows(1, 2000)],
  ['a table with no times', `source,destination,throughput_mbps\n${'a,b,75\na,b,31\n'.repeat(400)}`],
  ['a server log', gridFtpText([...runOf({ files: 60, job: 'task-17' }), ...runOf({ at: 50_000 })])],
])('ends with the same records wherever %s was cut when it was read', async (_, text) => {
  const { records, files } = await load(text);
  const expected = [...records, ...(await groupFiles(files))];
  // Most of what can go wrong does so near the end of a line.
  const cut = fc
    .tuple(fc.integer({ min: 600, max: text.length - 1 }), fc.nat(12))
    .map(([at, back]) => text.indexOf('\n', at) + 1 - back);
  await fc.assert(
    fc.asyncProperty(fc.array(cut, { minLength: 1, maxLength: 2 }), async (cuts) => {
      const [home, log] = [scratchFolder(), logFile('')];
      for (const end of [...cuts.sort((a, b) => a - b), text.length]) {
        writeFileSync(log, text.slice(0, end));
        await ingest([log], { home });
      }
      expect(await storedRecords(home)).toEqual(expected);
    }),
    { seed: 5, numRuns: Number(process.env.RUNS ?? 6) },
  );
});

it.each([
  ['its records have been deleted', ({ segments }) => rmSync(join(segments, readdirSync(segments)[0]))],
  ['the bookmarks are damaged', ({ bookmarks }) => writeFileSync(bookmarks, '{"version": 1')],
])('reads a log again when %s', async (_, mishap) => {
  const [home, log] = [scratchFolder(), logFile(HEADER + rows(1, 2))];
  await ingest([log], { home });
  mishap(layoutOf(home));
  await ingest([log], { home });
  expect(await storedRates(home)).toEqual([1.25, 2.25]);
});

it('refuses a folder with no log in it', async () => {
  const folder = dirname(logFile('Notes'));
  await expect(ingest([folder], { home: scratchFolder() })).rejects.toThrow(`Found no transfer log in ${folder}`);
});
