import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readSeries } from '../../../logs/series/read-series.js';
import { scratchFolder } from '../../support/scratch.js';

async function read(text, column?) {
  const file = join(scratchFolder(), 'series.csv');
  writeFileSync(file, text);
  const warnings = [];
  const { values, clock } = await readSeries(file, { column, onWarning: (message) => warnings.push(message) });
  return { values: [...values], clock, warnings };
}

it.each([
  ['2.5\n1\n3.25'],
  ['\uFEFFvalue\r\n 2.5 \r\n1\r\n3.25\r\n\r\n'],
  [Buffer.from('\uFEFFvalue\n2.5\n1\n3.25\n', 'utf16le')],
  ['2,5\n1\n3,25\n'],
  ['Last\n2,5\n1,0\n3,25\n'],
  ['A title\n\nZeit;Wert\n13.02.2026;2,5\n14.02.2026;1\n15.02.2026;3,25\n'],
  ['"","x"\n"1",2.5\n"2",1\n"3",3.25\n'],
  [',0\n0,2.5\n1,1\n2,3.25\n'],
  ['# load\n1  2.5\n2  1\n3  3.25\n'],
  ['1770000000\t2.5\n1770000060\t1\n1770000120\t3.25\n'],
  ['day,clock,host,load\n2026-02-01,10:02,a,3.25\n2026-02-01,10:01,a,1\n2026-02-01,10:00,a,2.5\n'],
  ['month,load\n2026-01-01,2.5\n2026-02-01,1\n2026-03-01,3.25\n'],
  ['{"value":2.5}\n{"event":"fit"}\n{"value":1}\n{"value":3.25}\n'],
])('reads %j', async (text) => {
  expect(await read(text)).toMatchObject({ values: [2.5, 1, 3.25], warnings: [] });
});

it('warns when what it takes for a header may be a mistyped value', async () => {
  expect((await read('2.4x\n1\n3\n')).warnings).toEqual([expect.stringContaining('line 1 is not a number')]);
});

it('keeps the place of what is missing, and averages repeated times', async () => {
  expect((await read('1\nNA\n#N/A\n""\n2\n')).values).toEqual([1, NaN, NaN, NaN, 2]);
  const rows = ['00,1', '05,2', '05,4', '10,', '25,5', '30,6'].map((row) => `2026-02-01 10:${row}\n`);
  expect(await read(rows.join(''))).toEqual({
    values: [1, 3, NaN, NaN, NaN, 5, 6],
    clock: { last: Date.parse('2026-02-01T10:30Z'), step: 300_000 },
    warnings: [expect.stringContaining('2 of 7 steps'), expect.stringContaining('1 of 6 rows')],
  });
});

it('takes a column by name or number, and lists them if none is named', async () => {
  const table = 't,Net In,cpu\n1,5,7\n2,4,9\n3,6,8\n';
  await expect(read(table)).rejects.toThrow('--column: Net In (2), cpu (3)');
  expect((await read(table, 'net_in')).values).toEqual([5, 4, 6]);
  expect((await read(table, '3')).values).toEqual([7, 9, 8]);
  await expect(read(table, 'disk')).rejects.toThrow('no column "disk"');
});

it.each([
  ['', 'holds no numbers'],
  ['1\n2\nthree\n4\n', 'line 3: column 1: expected a number'],
  ['1\n1e999\n', 'line 2: column 1: expected a finite number'],
  ['t,v\n2026-02-01,about 2\n2026-02-02,1\n2026-02-03,3\n', 'line 2: v: expected a number'],
  ['12,5\n11,7\n', 'one number or two columns'],
  ['t,v\n1,2.5\n2,3,5\n3,1\n', 'line 3: expected 2 cells'],
  ['t,v\n1,2.5\n2,3\n3,1\n99999999,1\n', 'Is a time mistyped?'],
])('refuses %j', async (text, message) => {
  await expect(read(text)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(message) });
});

it('gives back any numbers, whatever parts them from their index', async () => {
  const numbers = fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }), { minLength: 3 });
  const property = fc.asyncProperty(numbers, fc.constantFrom(',', '\t', '|', ' '), async (values, delimiter) => {
    const text = [['t', 'load'], ...values.entries()].map((row) => row.join(delimiter)).join('\n');
    expect((await read(text)).values).toEqual(values.map((value) => value + 0));
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});
