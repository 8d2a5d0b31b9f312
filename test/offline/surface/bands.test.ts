import fc from 'fast-check';
import { expect, it } from 'vitest';
import { knotDoubts } from '../../../offline/surface/bands.js';
import { coordinate, KNOBS, settingsOf } from '../../../offline/surface/grid.js';
import { knotStatistics } from '../../../offline/surface/knot-statistics.js';
import { QUICK } from '../histories.js';

const axes = { cc: [1, 3, 4, 16], p: [1, 2, 8], pp: [0, 5] };
const settings = settingsOf(axes);
const apart = (a, b) =>
  KNOBS.reduce((sum, knob) => sum + Math.abs(coordinate(knob, a[knob]) - coordinate(knob, b[knob])), 0);

it('doubts a knot in proportion to its distance from the nearest measured one', () => {
  fc.assert(
    fc.property(fc.subarray([...settings.keys()], { minLength: 1, maxLength: 5 }), (measured) => {
      const statistics = knotStatistics(
        settings.length,
        measured.map((knot) => ({ knot })),
        () => 0,
      );
      const nearest = settings.map((setting) => Math.min(...measured.map((knot) => apart(setting, settings[knot]))));
      expect(knotDoubts(axes, statistics, { errors: settings.map(() => 0) })).toEqual(
        nearest.map((distance) => expect.closeTo(0.1 * distance, 9)),
      );
    }),
    QUICK,
  );
});
