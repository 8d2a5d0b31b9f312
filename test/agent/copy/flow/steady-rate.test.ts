import fc from 'fast-check';
import { expect, it } from 'vitest';
import { steadyRate } from '../../../../agent/copy/flow/steady-rate.js';

it('finds the rate of channels that end their files in bursts, without their start-up', () => {
  const phases = fc.array(fc.double({ min: 0, max: 0.9, noNaN: true }), { minLength: 1, maxLength: 16 });
  fc.assert(
    fc.property(phases, fc.nat(40), (starts, extra) => {
      const cc = starts.length;
      const ends = starts.flatMap((start) => Array.from({ length: 50 }, (_, round) => 7 + start + round));
      const arrivals = ends.sort((a, b) => a - b).map((at, index) => ({ at, bytes: 1000 * (index + 1) }));
      expect(steadyRate(arrivals.slice(0, (2 + (extra % 5)) * cc), cc).bytesPerSecond).toBeCloseTo(1000 * cc);
      expect(steadyRate(arrivals.slice(0, 2 * cc - 1), cc)).toBeNull();
    }),
    { seed: 5 },
  );
});
