import { expect, it } from 'vitest';
import { Throttle } from '../../../../agent/copy/flow/throttle.js';

/** The streams in use each second, for an agent that wants 32 from a server that allows `limitAt(second)`. */
function play(seconds, limitAt) {
  const throttle = new Throttle();
  return Array.from({ length: seconds }, (_, second) => {
    const setting = { cc: Math.min(32, throttle.ceiling), p: 1, pp: 0 };
    if (setting.cc <= limitAt(second)) throttle.succeeded(setting, second);
    else for (let refusal = 0; refusal < 5; refusal++) throttle.refused(setting, second);
    return setting.cc;
  });
}

it('halves once for each overload, however many refusals it brings', () =>
  expect(play(4, () => 5)).toEqual([32, 16, 8, 4]));

it('seldom tests a limit that stays', () => {
  const streams = play(600, () => 10).slice(2);
  expect(streams.filter((cc) => cc > 10).length).toBeLessThan(12);
  expect(Math.min(...streams)).toBeGreaterThanOrEqual(8);
});

it('recovers in full when the refusals stop', () =>
  expect(play(40, (second) => (second < 8 ? 2 : 99)).at(-1)).toBe(32));
