import { expect, it } from 'vitest';
import { NO_NOTES, notedContention, withNoted } from '../../../offline/additive/contention-notes.js';
import { logOf, record } from '../histories.js';

const startingAt = (...starts) => logOf(starts.map((start) => record({ start })));

it('gives back the contention of each record, in whatever order they are read again', () => {
  const first = withNoted(NO_NOTES, startingAt(10, 20, null), Float32Array.of(5, 0, 0));
  const notes = withNoted(first, startingAt(30), Float32Array.of(7));
  expect([...notedContention(notes, startingAt(30, null, 20, 10))]).toEqual([7, 0, 0, 5]);
});
