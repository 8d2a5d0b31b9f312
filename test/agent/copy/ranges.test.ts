import fc from 'fast-check';
import { expect, it } from 'vitest';
import { gapsIn } from '../../../agent/copy/ranges.js';

const holds = (ranges, byte) => ranges.filter(({ offset, length }) => byte >= offset && byte < offset + length).length;

it('finds each byte that no range covers, exactly once', () => {
  const ranges = fc.array(fc.record({ offset: fc.nat(70), length: fc.nat(20) }));
  fc.assert(
    fc.property(ranges, fc.nat(60), (covered, size) => {
      const gaps = gapsIn(covered, size);
      for (let byte = 0; byte < 100; byte++)
        expect(holds(gaps, byte)).toBe(byte < size && !holds(covered, byte) ? 1 : 0);
    }),
    { seed: 3 },
  );
});
