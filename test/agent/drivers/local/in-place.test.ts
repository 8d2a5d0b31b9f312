import { expect, it } from 'vitest';
import { inPlaceWhileQuick } from '../../../../agent/drivers/local/in-place.js';

async function shareInPlace(msPerCall, firstDelayMs = 0) {
  let clock = 0;
  const inPlace = () => {
    clock += msPerCall + (clock === 0 ? firstDelayMs : 0);
    return 1;
  };
  const call = inPlaceWhileQuick(
    inPlace,
    async () => 0,
    () => clock,
  );
  let count = 0;
  for (let index = 0; index < 10_000; index++) count += await call();
  return count / 10_000;
}

it('makes quick calls in place', async () => expect(await shareInPlace(0.02)).toBe(1));

it('takes no pause of a busy machine for a slow disk', async () => expect(await shareInPlace(0.02, 20)).toBe(1));

it('leaves slow calls to a thread, but looks now and then whether they still are', async () => {
  const share = await shareInPlace(5);
  expect(share).toBeLessThan(0.01);
  expect(share).toBeGreaterThan(0.0005);
});
