import { expect, it } from 'vitest';
import { Noise } from '../../../online/tuners/noise.js';
import { watchForChange } from '../../../online/tuners/watch.js';
import { evidenceFor } from './simulated-link.js';

const reading = (throughputMbps) => ({
  setting: { cc: 8, p: 1, pp: 0 },
  throughputMbps,
  seconds: 5,
  remainingSeconds: 999,
});

function changeAfter(rates) {
  const watch = watchForChange(reading(100), new Noise(evidenceFor()), 60);
  watch.next();
  return rates.map((rate) => watch.next(reading(rate))).find(({ done }) => done)?.value;
}

it.each([
  [[60, 62], 'fallen'],
  [[150, 140], 'risen'],
])('reports that the readings %j have %s', (rates, direction) => {
  expect(changeAfter(rates)).toMatchObject({ isRoutine: false, reason: expect.stringContaining(direction) });
});

it('ignores lone strays, and strays in opposite directions', () => {
  expect(changeAfter([30, 100, 30, 200, 100, 92, 108])).toBeUndefined();
});

it('asks for a routine check once the setting has held long enough', () => {
  expect(changeAfter(Array(11).fill(100))).toBeUndefined();
  expect(changeAfter(Array(12).fill(100))).toMatchObject({ isRoutine: true });
});
