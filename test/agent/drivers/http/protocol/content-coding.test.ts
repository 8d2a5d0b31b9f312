import { createHash, randomBytes } from 'node:crypto';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { MiB, serving } from '../harness.js';

const text = Buffer.from(randomBytes(MiB / 4).toString('hex'));
const archive = gzipSync(text);
const sending = (body, coding) => ({
  intercept: (_, response) =>
    response.writeHead(200, { 'content-encoding': coding, 'content-length': body.length }).end(body),
});

it.each(
  [
    ['a.txt', 'gzip', archive, text],
    ['a.txt', 'deflate', deflateSync(text), text],
    ['a.txt', 'br', brotliCompressSync('short'), Buffer.from('short')],
    ['a.txt', 'UTF-8', text, text],
    ['labelled.gz', 'gzip', archive, archive],
    ['tiny.tgz', 'x-gzip', gzipSync('a'), gzipSync('a')],
    ['gzipped-again.gz', 'gzip', gzipSync(archive), archive],
  ].map(([name, coding, sent, stored]) => ({ name, coding, sent, stored })),
)('stores the true bytes of $name sent as $coding', async ({ name, coding, sent, stored }) => {
  const { server, driver, planned, move, expectCopied } = await serving({ [name]: stored }, sending(sent, coding));
  const piece = await planned(name);
  expect((await move([piece], { p: 4 })).seen).toMatchObject([{ size: stored.length }]);
  expectCopied(name);
  expect(await driver.source.checksum(piece.source)).toBe(createHash('md5').update(stored).digest('hex'));
  expect(server.requests[0].headers['accept-encoding']).toBe('identity');
});

it('moves a labelled .gz file in ranges', async () => {
  const labelled = { headers: { 'content-encoding': 'gzip' } };
  const { planned, move, expectCopied } = await serving({ 'a.gz': gzipSync(randomBytes(MiB)) }, labelled);
  const piece = await planned('a.gz');
  expect(piece.size).toBeGreaterThan(MiB);
  await move([piece], { p: 4 });
  expectCopied('a.gz');
});

it('fails a compressed stream that stops early, or that it cannot undo', async () => {
  for (const [options, kind] of [
    [sending(archive.subarray(0, 9000), 'gzip'), 'transient'],
    [sending(archive, 'zstd'), 'permanent'],
  ]) {
    const { piece, move } = await serving({}, options);
    expect((await move([piece('a')])).kinds).toEqual([kind]);
  }
});
