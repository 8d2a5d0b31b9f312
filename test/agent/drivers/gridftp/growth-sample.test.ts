import fc from 'fast-check';
import { expect, it } from 'vitest';
import { GrowthSample } from '../../../../agent/drivers/gridftp/growth-sample.js';

const setting = { cc: 4, p: 1, pp: 0 };

async function lookAt(sample, sizeOf) {
  let looks = 0;
  do {
    await sample.look(async (url) => {
      looks++;
      return sizeOf(Number(url));
    });
  } while (sample.isBehind);
  return looks;
}

it('finds how far the tool has got in a list of any length, to within a hundredth, with a bounded number of looks', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 20_000 }),
      fc.double({ min: 0, max: 1, noNaN: true }),
      async (count, part) => {
        const pieces = Array.from({ length: count }, (_, index) => ({
          target: String(index),
          size: 1000,
          range: null,
        }));
        const done = Math.floor(part * count);
        const sample = new GrowthSample({ pieces, setting });
        expect(await lookAt(sample, (index) => (index < done ? 1000 : null))).toBeLessThanOrEqual(512);
        expect(Math.abs(sample.bytes / 1000 - done)).toBeLessThanOrEqual(count / 100 + Number(count > 512));
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});

it('counts a part from its own offset, and not what another part wrote beyond it', async () => {
  const sample = new GrowthSample({
    pieces: [{ target: '0', size: 900, range: { offset: 300, length: 300 } }],
    setting,
  });
  const seen = [];
  for (const size of [null, 200, 450, 800]) {
    await lookAt(sample, () => size);
    seen.push(sample.bytes);
  }
  expect(seen).toEqual([0, 0, 150, 150]);
});
