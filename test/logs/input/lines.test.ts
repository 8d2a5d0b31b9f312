import fc from 'fast-check';
import { expect, it } from 'vitest';
import { refuseLongLines, splitLines } from '../../../logs/input/lines.js';

async function linesOf(pieces) {
  const lines = [];
  for await (const chunk of refuseLongLines(splitLines(pieces), 'a.log')) lines.push(...chunk);
  return lines;
}

it('numbers lines through mixed endings, and marks a last line that has none', async () => {
  expect(await linesOf(['a\rb\r\n\nc\r\r\nd'])).toEqual(
    ['a', 'b', '', 'c', 'd'].map((text, index) => ({ number: index + 1, text, ended: text !== 'd' })),
  );
});

it('gives the same lines wherever the reads happen to end', async () => {
  const pieces = fc.array(fc.string({ unit: fc.constantFrom('a', '\r', '\n') }));
  const agrees = async (parts) => {
    expect(await linesOf(parts)).toEqual(await linesOf([parts.join('')]));
  };
  await fc.assert(fc.asyncProperty(pieces, agrees), { seed: 1, numRuns: 500 });
});

it('refuses an endless line without reading on', async () => {
  function* endless() {
    yield 'first\n';
    for (;;) yield 'x'.repeat(65_536);
  }
  await expect(linesOf(endless())).rejects.toThrow('a.log, line 2: expected a line of at most');
});
