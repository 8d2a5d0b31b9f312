import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { utf8OrWindows1252 } from '../../../logs/input/legacy-text.js';

function decodeInPieces(bytes, size, onFallback) {
  const decoder = utf8OrWindows1252(onFallback);
  let text = '';
  for (let at = 0; at < bytes.length; at += size) text += decoder.write(bytes.subarray(at, at + size));
  return text + decoder.end();
}

it('reads any UTF-8 as it is, wherever it is cut into pieces', () => {
  const texts = fc.tuple(fc.string({ unit: 'binary' }), fc.nat(3000)).map(([text, count]) => text + '語'.repeat(count));
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 5000 }), (text, size) => {
      expect(decodeInPieces(Buffer.from(text), size, expect.unreachable)).toBe(text);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it.each([1, 2, 100])('reads Windows-1252 beside UTF-8 in pieces of %i bytes, and says so once', (size) => {
  const onFallback = vi.fn();
  const bytes = Buffer.concat([Buffer.from('Z\xfcrich,Ko\x9aice\n', 'latin1'), Buffer.from('Genève\n')]);
  expect(decodeInPieces(bytes, size, onFallback)).toBe('Zürich,Košice\nGenève\n');
  expect(onFallback).toHaveBeenCalledOnce();
});
