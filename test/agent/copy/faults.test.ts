import { expect, it } from 'vitest';
import { runTrial } from '../../../bench/faults/trial.js';
import { violationsIn } from '../../../bench/faults/violations.js';
import { GRIDFTP } from '../../support/copying.js';
import { describeWith } from '../../support/requirements.js';

describeWith([...GRIDFTP, 'nginx'], 'copies under random faults', () => {
  it('lose, corrupt and misreport nothing', async () => {
    const trials = [];
    for (let seed = 1; seed <= 6; seed++) trials.push(await runTrial(seed));
    expect(trials.flatMap(({ violations }) => violations)).toEqual([]);
    expect(trials.flatMap(({ faults }) => faults).length).toBeGreaterThan(3);
  });
});

it.each([
  [{ a: 'other' }, 1, [{ path: '/a' }], 'a was corrupted'],
  [{}, 1, [{ path: '/a' }], 'a was lost'],
  [{ a: 'old' }, 0, [], 'exit 0 without a'],
  [{ a: 'old' }, 1, [{ path: '/b' }], 'a is not whole, and was not named'],
  [{ a: 'new', 'x.part': 'x' }, 0, [], 'x.part was left behind'],
])('the checker of those trials catches %j with exit %i', (found, exitCode, failed, violation) => {
  const trees = { wanted: { a: 'new' }, before: { a: 'old' }, found };
  expect(violationsIn({ exitCode, result: { failed } }, trees)).toEqual([violation]);
});
