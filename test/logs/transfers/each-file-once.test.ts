import fc from 'fast-check';
import { expect, it } from 'vitest';
import { groupFiles } from '../../../logs/transfers/rebuild.js';
import { anyTraffic, asReceived, runOf, totalOf } from '../support/server-logs.js';

const paths = async (files, aliases?) =>
  (await groupFiles(files, aliases))
    .map(({ source, destination, files }) => `${source} > ${destination}: ${files}`)
    .sort();

const sent = runOf();
const ONCE = ['a.example.org > b.example.net: 20'];

it('takes each end’s own name, whether its peer gave an address or none', async () => {
  expect(await paths([...sent, ...asReceived(sent)])).toEqual(ONCE);
  expect(await paths([...runOf({ destination: null }), ...asReceived(sent, { source: null })])).toEqual(ONCE);
});

it('counts the files that only the destination logged', async () => {
  expect(totalOf(await groupFiles([...sent.slice(0, 12), ...asReceived(sent.slice(8))]), 'files')).toBe(20);
});

it('counts once when one dataset is sent again and again, by clocks further apart than the runs', async () => {
  const repeated = [0, 7000, 14_000, 21_000].flatMap((at) => runOf({ at }));
  expect(await paths([...repeated, ...asReceived(repeated, { skewMs: -20_000 })])).toEqual(Array(4).fill(ONCE[0]));
});

it('knows a file that landed under another name by its size', async () => {
  const file = runOf({ files: 1, bytes: 7_654_321 });
  expect(await paths([...file, ...asReceived(file, { name: '/in/other' })])).toEqual([
    'a.example.org > b.example.net: 1',
  ]);
});

it('counts once a copy that one server both sent and received', async () => {
  const received = asReceived(sent, { skewMs: 0, source: '127.0.0.1', destination: 'a.example.org' });
  expect(await paths([...runOf({ destination: '127.0.0.1' }), ...received])).toEqual([
    'a.example.org > a.example.org: 20',
  ]);
});

it('prefers a third party’s line to the server’s', async () => {
  const managed = runOf({ loggedBy: null, tool: 'fts', destination: 'b.example.net' });
  expect(await groupFiles([...sent, ...managed])).toMatchObject([{ tool: 'fts', files: 20 }]);
});

it.each([
  ['other files of the same size', asReceived(runOf({ folder: 'other' }))],
  ['the same files an hour later', asReceived(sent, { skewMs: 3_600_000 })],
  ['the same files at another speed', asReceived(runOf({ fileMs: 9000 }))],
  ['files that the host received and then sent on', asReceived(sent, { skewMs: -8000, destination: 'a.example.org' })],
  ['files that the peer passed on to a third host', asReceived(sent, { skewMs: 8000, source: '192.0.2.2' })],
])('counts %s as another transfer', async (_, others) => {
  expect(totalOf(await groupFiles([...sent, ...others]), 'files')).toBe(40);
});

it('rebuilds the cc of a transfer that is spread over the hosts of one endpoint', async () => {
  const spread = sent.map((file, index) => ({ ...file, destination: `192.0.2.${2 + (index % 2)}` }));
  const aliases = new Map(['192.0.2.2', '192.0.2.3'].map((address) => [address, 'b']));
  expect(await groupFiles(spread, aliases)).toMatchObject([{ destination: 'b', cc: 4, files: 20 }]);
});

it('changes nothing but the destination’s name when its log is added', async () => {
  await fc.assert(
    fc.asyncProperty(anyTraffic, fc.integer({ min: -50_000, max: 50_000 }), async (files, skewMs) => {
      const alone = await groupFiles(files);
      const both = await groupFiles([...asReceived(files, { skewMs }), ...files]);
      expect(both).toEqual(alone.map((record) => ({ ...record, destination: 'b.example.net' })));
    }),
    { seed: 5, numRuns: 100 },
  );
});
