import { expect, it } from 'vitest';
import { loadLog } from '../../../logs/read-log.js';
import { fixture, load } from '../support/logs.js';

it('reads every column, and leaves an empty cell unknown', async () => {
  const { records, rejections } = await loadLog(fixture('native.csv'));
  expect(rejections).toEqual([]);
  expect(records[0]).toEqual({
    start: Date.UTC(2026, 2, 2, 1, 15),
    source: 'dtn1.example.org',
    destination: 'dtn2.example.net',
    tool: null,
    bandwidthMbps: 10_000,
    rttMs: 40,
    bufferBytes: 33_554_432,
    files: 912,
    bytes: 21_474_836_480,
    cc: 16,
    p: 4,
    pp: 8,
    durationSeconds: 41.2,
    throughputMbps: 4169.9,
  });
  expect(records[1]).toMatchObject({ bufferBytes: null, pp: 0, throughputMbps: 2560 });
  expect(records[2]).toMatchObject({ rttMs: null, cc: null, pp: null, durationSeconds: null });
});

it('reads JSON Lines as it reads CSV', async () => {
  expect(await loadLog(fixture('native.jsonl'))).toEqual(await loadLog(fixture('native.csv')));
});

it('labels with the tool option only the rows that name no tool', async () => {
  const { records } = await load('source,destination,throughput_mbps,tool\na,b,1,HTTP\na,b,2,\n', { tool: 'rclone' });
  expect(records.map(({ tool }) => tool)).toEqual(['http', 'rclone']);
});

it.each([
  ['a,b,100,0,,,5', 'cc: expected a whole number from 1, but got 0'],
  ['a,b,100,1.5,,,5', 'cc: expected a whole number from 1, but got 1.5'],
  ['a,b,100,1,,,-5', 'throughput_mbps: expected a number above 0, but got -5'],
  ['a,b,100,1,,,1e999', 'throughput_mbps: expected a number above 0, but got Infinity'],
  ['a,b,100,1,9,0,', 'duration_s: expected a number above 0, but got 0'],
  ['a,b,100,1,,3,', 'expected throughput_mbps, or both bytes and duration_s'],
  ['a,b,100,1,,,111', "111 Mbps is more than the link's 100 Mbps can carry"],
  [',b,100,1,,,5', 'the source is not named; give it with --source'],
  ['a,b,100,1,,,5,7', 'expected 7 cells, as in the header, but got 8'],
  ['a,b,100', 'expected 7 cells, as in the header, but got 3'],
  ['a,b,ftp://ann:secret@host/,1,,,5', 'bandwidth_mbps: expected a number, but got an address'],
])('rejects the row %s and keeps its neighbours', async (row, reason) => {
  const header = 'source,destination,bandwidth_mbps,cc,bytes,duration_s,throughput_mbps';
  const { records, rejections } = await load(`${header}\na,b,100,1,,,105\n\n${row}\na,b,100,1,,,2\n`);
  expect(records.map(({ throughputMbps }) => throughputMbps)).toEqual([105, 2]);
  expect(rejections).toMatchObject([{ line: 4, reason }]);
});

it('rejects broken JSON without repeating it', async () => {
  const good = '{"source":"a","destination":"b","throughput_mbps":1}';
  const { records, rejections } = await load(`{"source":"ftp://ann:secret@\n${good}\n[7]\n${good.replace('1', '[1]')}`);
  expect(records).toHaveLength(1);
  expect(rejections.map(({ line }) => line)).toEqual([1, 3, 4]);
  expect(JSON.stringify(rejections)).not.toContain('secret');
});

it('takes the ends that a log lacks from the options, and no others', async () => {
  const { records } = await load('source,cc,throughput_mbps\na,1,5\n,1,5\n', {
    source: 's',
    destination: 'ftp://u:p@d/',
  });
  expect(records.map(({ source, destination }) => source + destination)).toEqual(['ad', 'sd']);
});

it("reads Python's NaN as unknown, and forgives a last comma", async () => {
  const { records } = await load('{"source":"NaN,]","destination":"b","cc":NaN,"throughput_mbps":1,}');
  expect(records).toMatchObject([{ source: 'NaN,]', cc: null }]);
});
