import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../logs/input-error.js';
import { loadLog } from '../../logs/read-log.js';
import { fixture, fixtureText, load, logFile } from './support/logs.js';

const clean = fixtureText('native.csv');
const utf16 = (text) => Buffer.from(text, 'utf16le');

it.each([
  ['a byte-order mark', `\uFEFF${clean}`],
  ['UTF-16', utf16(`\uFEFF${clean}`)],
  ['big-endian UTF-16 and no mark', utf16(clean).swap16()],
  ['gzip', gzipSync(clean)],
  ['CR LF', clean.replaceAll('\n', '\r\n')],
  ['lone CRs', clean.replaceAll('\n', '\r')],
  ['no final line ending', clean.trimEnd()],
  ['a header in capitals', clean.replace(/.*/, (header) => header.toUpperCase().replaceAll('_', ' '))],
  ['blank rows', clean.replaceAll('\n', '\n\n,,,\n')],
  ['tabs', clean.replaceAll(',', '\t')],
  ['semicolons and decimal commas', clean.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2')],
  ['every cell quoted', clean.replace(/[^,\n]+/g, '"$&"')],
  ['a title and a comment', `Transfers, "March\n\n${clean}# the end\n`],
  ['dates with the day first', clean.replace(/(\d{4})-(\d\d)-(\d\d)T/g, '$3/$2/$1 ')],
  ['dates with the month first', clean.replace(/(\d{4})-(\d\d)-(\d\d)T/g, '$2/$3/$1 ')],
  ['a repeated header', `${clean}\uFEFF${clean.split('\n')[0]}\n`],
  ['a note of several lines', clean.replaceAll('\n', ',"one,\n""two"""\n').replace('"one,\n""two"""', 'note')],
])('reads a file with %s as the clean one', async (_, content) => {
  expect(await load(content)).toEqual(await loadLog(fixture('native.csv')));
});

it('gives true line numbers far into a file, and loses only the row of a stray quote', async () => {
  const rows = 'a,b,1,"two\r\nlines"\r\n'.repeat(5000);
  const plain = 'a,b,1,\r\n'.repeat(100);
  const { records, rejections } = await load(
    `Title\r\nsource,destination,throughput_mbps,note\r\n${rows}a,b,1,"stray\r\n${plain}a,b,x,\r\n`,
  );
  expect(records).toHaveLength(5100);
  expect(rejections.map(({ line }) => line)).toEqual([10_003, 10_104]);
});

it('does not take the start of a number for the number when the file stops in it', async () => {
  const { records, rejections } = await load(clean.slice(0, clean.indexOf('4169.9') + 2));
  expect(records).toEqual([]);
  expect(rejections).toMatchObject([{ line: 2, reason: 'the last line is cut short' }]);
});

it('reads a file saved in Windows-1252 like the clean one', async () => {
  const { records } = await load(Buffer.from(clean, 'latin1'));
  expect(records).toEqual((await load(Buffer.from(clean))).records);
});

it.each([
  ['', /is empty/],
  ['x'.repeat(2e6), /line 1: expected a line of at most/],
  [`${clean}${'x'.repeat(2e6)}`, /line 5: expected a line of at most/],
  ['time,value\n1,2\n', /not a transfer log.*source, destination/s],
  ['source,destination,cc,CC,throughput_mbps\n', /line 1: two columns are named cc/],
])('refuses a file that it cannot use, by name (%#)', async (content, message) => {
  const path = logFile(content);
  const error = await loadLog(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(path);
  expect(error.message).toMatch(message);
});

it.each(['native.csv', 'native.jsonl', 'sweep.csv'])('keeps the sound rows of %s beside any garbage', async (name) => {
  const text = fixtureText(name);
  const { records } = await loadLog(fixture(name));
  const row = text.split('\n')[1];
  const junk = fc.string({ unit: fc.constantFrom(...'"\',;\r\n\0{}[]:@e.-9\\') });
  const survives = async (at, removed, inserted) => {
    const log = await load(`${text}${row.slice(0, at)}${inserted}${row.slice(at + removed)}\n`);
    expect(log.records.slice(0, records.length)).toEqual(records);
    expect(log.records.every(({ throughputMbps }) => throughputMbps > 0 && Number.isFinite(throughputMbps))).toBe(true);
  };
  await fc.assert(fc.asyncProperty(fc.nat(row.length), fc.nat(5), junk, survives), { seed: 1, numRuns: 150 });
});
