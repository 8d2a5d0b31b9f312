import { expect, it } from 'vitest';
import { RecentAnswers } from '../../../agent/server/recent-answers.js';

it('works an answer out again for another question, other knowledge, or after a minute', () => {
  const [answers, old, fresh] = [new RecentAnswers(), {}, {}];
  let count = 0;
  const ask = (question, knowledge, now) => answers.to(question, knowledge, () => String(++count), now);
  expect([ask('a', old, 0), ask('a', old, 1), ask('b', old, 2), ask('a', fresh, 3)]).toEqual(['1', '1', '2', '3']);
  expect([ask('a', fresh, 59_000), ask('a', fresh, 61_000)]).toEqual(['3', '4']);
});
