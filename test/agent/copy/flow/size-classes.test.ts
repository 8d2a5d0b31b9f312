import { expect, it } from 'vitest';
import { sizeClasses } from '../../../../agent/copy/flow/size-classes.js';
import { jobsOf } from '../jobs.js';

const countsOf = (groups, most = 3) =>
  sizeClasses(jobsOf(groups.flatMap(([count, size]) => Array(count).fill(size))), most).map(({ length }) => length);

it('keeps like sizes together', () =>
  expect(
    countsOf([
      [100, 1e6],
      [100, 3e6],
      [50, 6e5],
    ]),
  ).toEqual([250]));

it('parts small, medium and large files, smallest first', () => {
  expect(
    countsOf([
      [2, 1e9],
      [5000, 1e4],
      [200, 5e6],
    ]),
  ).toEqual([5000, 200, 2]);
});

it('makes no class for a few stragglers', () =>
  expect(
    countsOf([
      [3, 100],
      [10, 1e9],
    ]),
  ).toEqual([13]));

it('makes no more classes than the limits have room for', () =>
  expect(
    countsOf(
      [
        [2, 1e9],
        [5000, 1e4],
      ],
      1,
    ),
  ).toEqual([5002]));
