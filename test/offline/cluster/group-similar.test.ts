import fc from 'fast-check';
import { expect, it } from 'vitest';
import { groupSimilar } from '../../../offline/cluster/group-similar.js';
import { gaussians, numberIn, QUICK } from '../histories.js';

const group = (values) => groupSimilar(values, (value) => [Math.log(value)], 1);
const around = (centre, count) => {
  const gaussian = gaussians(centre);
  return Array.from({ length: count }, () => centre * Math.exp(0.1 * gaussian()));
};

it('finds well-separated groups', () => {
  const groups = [around(1, 50), around(30, 80), around(1000, 40)];
  expect(group(groups.flat())).toEqual(groups);
});

it('does not split on jitter', () => {
  expect(group(around(40, 500))).toHaveLength(1);
});

it('adds a stray to a nearby group, but not to a distant one', () => {
  expect(group([...around(10, 50), 50])).toHaveLength(1);
  expect(group([...around(10, 50), 5000])).toHaveLength(2);
});

it('puts every item in exactly one group', () => {
  fc.assert(
    fc.property(fc.array(numberIn(0, 25).map(Math.exp), { maxLength: 60, size: 'max' }), (values) => {
      expect(group(values).flat().sort()).toEqual(values.toSorted());
    }),
    QUICK,
  );
});
