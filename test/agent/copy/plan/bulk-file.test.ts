import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readTransferList } from '../../../../agent/copy/plan/transfer-list.js';
import { InputError } from '../../../../logs/input-error.js';
import { scratchFolder } from '../../../support/scratch.js';

async function pairsIn(content, path = join(scratchFolder(), 'bulk.json')) {
  writeFileSync(path, content);
  const pairs = [];
  for await (const pair of readTransferList(path)) pairs.push(pair);
  return pairs;
}

const FILE = {
  sources: [' davs://a/x ', 'root://c//x'],
  destinations: ['davs://b/x'],
  filesize: 7,
  checksum: 'ADLER32:1',
};
const bulk = (file, params) => JSON.stringify({ files: [FILE, { ...FILE, ...file }], params }, null, 2);

it.each([
  ['as it is', bulk()],
  ['with the older key', bulk().replace('files', 'Files')],
  ['with a byte-order mark and CR LF', `\uFEFF\r\n${bulk().replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\uFEFF${bulk()}`, 'utf16le')],
])('reads a bulk file %s', async (_, content) => {
  const declared = { size: 7, checksum: 'ADLER32:1', replicas: ['root://c//x'], fileOptions: {}, jobOptions: {} };
  expect((await pairsIn(content))[0]).toEqual(['davs://a/x', 'davs://b/x', declared]);
});

it('makes a copy for each destination, with its own token', async () => {
  const pairs = await pairsIn(
    bulk({ destinations: ['davs://b/y', 'davs://d/y'], destination_tokens: ['b', 'd'], filesize: 0 }),
  );
  expect(pairs[2]).toMatchObject([
    'davs://a/x',
    'davs://d/y',
    { size: null, fileOptions: { destination_tokens: ['d'] } },
  ]);
});

it.each([
  [bulk({ sources: 'davs://a/x' }), 'files[1].sources: expected a list of URLs'],
  [bulk({ destinations: ['/local'] }), 'files[1].destinations[0]: expected the URL of a remote file'],
  [bulk({ sources: ['davs://a:b/x'] }), 'files[1]: Expected a URL with a valid host'],
  [bulk({ filesize: -1 }), 'files[1].filesize: expected a whole number of bytes'],
  [bulk({}, { multihop: true }), 'params.multihop: expected false'],
  ['{"files": []}', 'at least one file'],
  ['[{"sources": []}]', 'files: expected a list of files'],
  ['{"files": [\n{"a": 1,}]}', 'line 2: expected one whole JSON object'],
  [bulk().slice(0, -20), 'expected one whole JSON object'],
])('says what is wrong, case %#', (content, message) => expect(pairsIn(content)).rejects.toThrow(message));

it('gives pairs or a plain error for any value in any place', async () => {
  const path = join(scratchFolder(), 'bulk.json');
  const file = fc.dictionary(fc.constantFrom(...Object.keys(FILE), 'destination_tokens'), fc.jsonValue());
  await fc.assert(
    fc.asyncProperty(file, fc.option(fc.jsonValue(), { freq: 2 }), async (each, params) => {
      const outcome = await pairsIn(bulk(each, params), path).catch((error) => error);
      return outcome instanceof InputError || outcome.length === 2;
    }),
    { seed: 6, numRuns: 200 },
  );
});
