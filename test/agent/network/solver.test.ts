import { expect, onTestFinished, test } from 'vitest';
import { OutOfTime, openSolver } from '../../../agent/network/solver.js';

test('stops a solver that will not stop itself, at the time limit or on a signal', async () => {
  const solver = openSolver('stubborn-job', import.meta.url);
  onTestFinished(solver.close);
  await expect(solver.solve(null, { seconds: 0.3 })).rejects.toThrow(OutOfTime);
  await expect(solver.solve(null, { seconds: 600, signal: AbortSignal.timeout(100) })).rejects.toThrow('timeout');
  // The limit doubles until the worker has had time to start.
  const draftWithin = (seconds) => solver.solve('draft', { seconds }).catch(() => draftWithin(2 * seconds));
  expect(await draftWithin(1)).toBe('draft');
}, 60_000);
