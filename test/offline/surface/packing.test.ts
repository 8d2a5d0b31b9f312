import fc from 'fast-check';
import { expect, it } from 'vitest';
import { holdsValues, pack, unpack } from '../../../offline/surface/packing.js';
import { numberIn, QUICK } from '../histories.js';

it('keeps log throughput to within 0.2% through JSON', () => {
  fc.assert(
    fc.property(fc.array(numberIn(-3, 12), { minLength: 1, maxLength: 50 }), (grid) => {
      const packed = JSON.parse(JSON.stringify(pack(grid)));
      expect(holdsValues(packed.digits, grid.length)).toBe(true);
      for (const [index, value] of unpack(packed).entries()) expect(Math.abs(value - grid[index])).toBeLessThan(0.002);
    }),
    QUICK,
  );
});
