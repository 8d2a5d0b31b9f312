import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TimeLeft } from '../../../../online/eta/running/time-left.js';

const [TICK, MB] = [0.25, 1e6];
const KNOBS = {
  longestLeft: 0,
  filesUnchecked: 0,
  cc: 8,
  sampling: false,
  expectedBytesPerSecond: null,
  rttSeconds: 0.04,
  startSeconds: 0,
};

/**
 * A simulated copy. `ratesAt` gives the bytes a second of each class, from the time and what each has left. Gives a
 * function from a time to what was said then, and the truth.
 */
function simulate(works, ratesAt, { capAt = () => null, waiting = { files: 0, bytes: 0 }, more = () => ({}) } = {}) {
  const timeLeft = new TimeLeft();
  const said = [];
  let left = works.map(({ bytes }) => bytes);
  let seconds = 0;
  for (; left.some((bytes) => bytes > 0); seconds += TICK) {
    const classes = works.map(({ bytes, files }, index) => ({
      ...KNOBS,
      bytes: bytes - left[index],
      bytesLeft: left[index],
      filesLeft: (files * left[index]) / bytes,
      ...more(left[index]),
    }));
    said.push(timeLeft.observe({ seconds, classes, waiting, capBytesPerSecond: capAt(seconds) }));
    const rates = ratesAt(seconds, left);
    left = left.map((bytes, index) => Math.max(0, bytes - TICK * rates[index]));
  }
  return (at) => ({ ...said[at / TICK], truth: seconds - at });
}

function expectNear({ left, truth }, tolerance = 0.05) {
  expect(Math.abs(left.seconds / truth - 1)).toBeLessThan(tolerance);
  expect(left.lowSeconds).toBeLessThanOrEqual(truth);
  expect(left.highSeconds).toBeGreaterThanOrEqual(truth);
}

const PLAIN = [{ bytes: 1000 * MB, files: 100 }];

describe('the time left of a simulated copy', () => {
  it.each([
    ['an early burst', (at) => (at < 2 ? 80 : 10), 12],
    ['a slow start and low samples', (at) => (at < 2 ? 0 : at < 6 ? 4 : 10), 20],
    ['a change of load', (at) => (at < 60 ? 10 : 4), 70],
    ['a stall that is over', (at) => (at > 10 && at < 30 ? 0 : 10), 32],
  ])('sees through %s', (_, rateAt, askedAt) => {
    expectNear(simulate(PLAIN, (at) => [rateAt(at) * MB])(askedAt));
  });

  it('is unknown at first, unless the tuner expects a rate', () => {
    expect(simulate(PLAIN, () => [10 * MB])(0).left).toBeNull();
    const more = () => ({ expectedBytesPerSecond: 10 * MB });
    expectNear(simulate(PLAIN, () => [10 * MB], { more })(0));
  });

  it('names a stall, and grows with it', () => {
    const at = simulate(PLAIN, (seconds) => [seconds > 10 && seconds < 40 ? 0 : 10 * MB]);
    expect([at(12).stalledSeconds, Math.round(at(30).stalledSeconds)]).toEqual([0, 20]);
    expect(at(30).left.seconds).toBeGreaterThan(at(12).left.seconds + 15);
  });

  it('gives large files the rate that small ones leave', () => {
    const works = [
      { bytes: 150 * MB, files: 5000 },
      { bytes: 850 * MB, files: 2 },
    ];
    expectNear(simulate(works, (_, [small]) => [5 * MB, small > 0 ? 5 * MB : 10 * MB])(15));
  });

  it('does not expect small files to fill the link', () => {
    const works = [
      { bytes: 100 * MB, files: 20_000 },
      { bytes: 300 * MB, files: 2 },
    ];
    const { left, truth } = simulate(works, () => [MB, 9 * MB])(10);
    const byBytes = 30;
    expect(left.seconds).toBeGreaterThan(1.4 * byBytes);
    expect(left.highSeconds).toBeGreaterThan(truth);
  });

  it('charges for small files that are still to come in a class', () => {
    const more = (left) => ({ filesLeft: 10_000 + left / (10 * MB) });
    expect(simulate(PLAIN, () => [10 * MB], { more })(20).left.seconds).toBeCloseTo(80 + 10_000 * 0.005, -1);
  });

  it('allows for one last file that cannot take more streams', () => {
    const more = (left) => ({ longestLeft: Math.min(left, 600 * MB) });
    const { left, truth } = simulate(PLAIN, (_, [bytes]) => [bytes > 600 * MB ? 10 * MB : 2.5 * MB], { more })(20);
    expect(left.seconds).toBeGreaterThan(1.5 * 80);
    expect(left.highSeconds).toBeGreaterThan(truth);
  });

  it('follows a cap at once, and takes a pause for no stall', () => {
    const capAt = (at) => (at < 20 ? 10 : at < 40 ? 0 : at < 50 ? 2 : 20) * MB;
    const at = simulate(PLAIN, (seconds) => [capAt(seconds)], { capAt });
    expect(at(35)).toMatchObject({ left: null, isPaused: true, stalledSeconds: 0 });
    expect(at(40).left.seconds).toBeCloseTo(400, -1);
    expectNear(at(50));
  });

  it('adds the pairs of endpoints that wait their turn', () => {
    const at = simulate(PLAIN, () => [10 * MB], { waiting: { files: 50, bytes: 500 * MB } });
    expect(at(20).left.seconds).toBeCloseTo(130, -1);
  });

  it('goes by files where sizes are unknown, and they arrive in lumps', () => {
    const more = () => ({ bytesLeft: 0 });
    const at = simulate(PLAIN, (seconds) => [seconds % 20 === 19 ? (50 * MB) / TICK : 0], { more });
    expectNear(at(110), 0.1);
    expect(at(110).stalledSeconds).toBe(0);
  });

  it('is always an ordered interval of finite times', () => {
    const rate = fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 50 * MB }));
    const course = fc.array(fc.tuple(rate, rate, fc.option(rate)), { minLength: 1, maxLength: 12 });
    const works = [
      { bytes: 50 * MB, files: 3000 },
      { bytes: 500 * MB, files: 3 },
    ];
    fc.assert(
      fc.property(course, (steps) => {
        const stepAt = (seconds) => steps[Math.floor(seconds / 4)] ?? [1e12, 1e12, null];
        const at = simulate(works, stepAt, { capAt: (seconds) => stepAt(seconds)[2] });
        for (let seconds = 0; seconds < 4 * steps.length; seconds++) {
          const { left } = at(seconds);
          if (left)
            expect(0 <= left.lowSeconds && left.lowSeconds <= left.seconds && left.seconds <= left.highSeconds).toBe(
              true,
            );
          if (left) expect(left.highSeconds).toBeLessThan(Infinity);
        }
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});
