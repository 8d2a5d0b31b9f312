import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { gunzip } from '../../../logs/input/gunzip.js';
import { InputError } from '../../../logs/input-error.js';

const text = Array.from({ length: 2000 }, (_, index) => `${index ** 3}\n`).join('');
const packed = gzipSync(text);

async function unpacked(pieces, onWarning?) {
  let result = '';
  for await (const bytes of gunzip(pieces, 'a.gz', onWarning)) result += bytes;
  return result;
}

it('reads every member, and ignores padding after the last', async () => {
  const pieces = [packed, Buffer.concat([packed, packed, Buffer.alloc(9)]), Buffer.alloc(9)];
  expect(await unpacked(pieces)).toBe(text.repeat(3));
});

it('gives what comes before a cut, and warns', async () => {
  const onWarning = vi.fn();
  const start = await unpacked([packed.subarray(0, -100)], onWarning);
  expect(start.length).toBeGreaterThan(0.9 * text.length);
  expect(text.startsWith(start)).toBe(true);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('a.gz is gzip that stops early'));
});

it('never passes a changed byte for sound', async () => {
  const notices = async (at, flipped) => {
    const damaged = Buffer.from(packed);
    damaged[at] ^= flipped;
    const onWarning = vi.fn();
    const result = await unpacked([damaged.subarray(0, 999), damaged.subarray(999)], onWarning).catch((error) => error);
    return result instanceof InputError || result === text || onWarning.mock.calls.length > 0;
  };
  await fc.assert(fc.asyncProperty(fc.nat(packed.length - 1), fc.nat(255), notices), { seed: 1 });
});

it('refuses a bomb without reading on', async () => {
  const member = gzipSync(Buffer.alloc(4e6));
  function* endless() {
    for (;;) yield member;
  }
  await expect(unpacked(endless())).rejects.toThrow('a.gz unpacks to over 200 times its size');
});
