import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Meter } from '../../../../agent/copy/flow/meter.js';

const [FEW, MANY] = [8, 16].map((cc) => ({ cc, p: 1, pp: 0 }));

function metered(startSeconds = 0) {
  const stretches = [];
  const meter = new Meter(startSeconds, (stretch) => stretches.push(stretch));
  const flow = (from, to, bytesPerSecond, step = 0.25) => {
    for (let at = from + step; at <= to + 1e-9; at += step) meter.count(bytesPerSecond * step, at);
  };
  return { meter, stretches, flow };
}

it('reads a steady rate however coarse its lumps', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e10 }), fc.double({ min: 0.01, max: 2, noNaN: true }), (rate, step) => {
      const { meter, flow } = metered();
      meter.running(FEW, 0, 1);
      flow(0, 8, rate, step);
      expect(meter.read(2).bytesPerSecond / rate).toBeCloseTo(1, 6);
    }),
    { seed: 1 },
  );
});

it('leaves the settling time after a change out of the next reading', () => {
  const { meter, flow } = metered();
  meter.running(FEW, 0, 1);
  flow(0, 2, 100);
  meter.running(MANY, 2, 1);
  flow(2, 2.75, 9000);
  flow(2.75, 4, 200);
  expect(meter.read(2)).toBeNull();
  flow(4, 5, 200);
  expect(meter.read(2)).toEqual({ setting: MANY, bytesPerSecond: expect.closeTo(200), seconds: 2 });
});

it('reads nothing while channels are idle', () => {
  const { meter, flow } = metered();
  meter.running(FEW, 0, 0);
  meter.pause();
  flow(0, 5, 100);
  expect(meter.read(1)).toBeNull();
});

it('makes a stretch of each setting, without the first start-up', () => {
  const { meter, stretches, flow } = metered(1);
  meter.running(FEW, 0, 1);
  flow(1, 4, 100);
  meter.running(MANY, 4, 1);
  flow(4, 6, 200);
  meter.finish();
  expect(stretches).toEqual([
    { setting: FEW, startedAt: 1, seconds: 3, bytes: 300 },
    { setting: MANY, startedAt: 4, seconds: 2, bytes: 400 },
  ]);
});

it('makes no stretch of a time with a failure in it, or of unlike batches', () => {
  const { meter, stretches, flow } = metered();
  meter.running(FEW, 0, 1);
  flow(0, 3, 100);
  meter.spoil();
  meter.running(null, 3, 1);
  flow(3, 6, 100);
  meter.finish();
  expect(stretches).toEqual([]);
});
