import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Arrivals } from '../../../../agent/copy/flow/arrivals.js';
import { ProcessPacer } from '../../../../agent/copy/flow/process-pacer.js';

const [RTT, TICK, LINK] = [0.04, 0.05, 25e6];
const NO_CAPS = { cc: Infinity, p: Infinity, streams: Infinity };
const sum = (runs, amountOf) => runs.reduce((total, run) => total + amountOf(run.setting), 0);
const streamsIn = (runs) => sum(runs, ({ cc, p }) => cc * p);
const filesAtOnce = (cc) => ({ cc, p: 1, pp: 0 });

/** A simulated link, shared by stream among the processes that have got going. Gives a row for each tick. */
function simulate(wantedAt, { caps = NO_CAPS, seconds = 60, rtt = RTT } = {}) {
  const pacer = new ProcessPacer(0.05 + 14 * RTT, RTT);
  const ticks = [];
  let [queuedBytes, moving] = [seconds * LINK, []];
  for (let at = 0; queuedBytes > 0 || moving.length > 0; at += TICK) {
    const queuedFiles = Math.ceil(queuedBytes / 1e6);
    const pace = {
      at,
      ...wantedAt(at),
      bytesPerSecond: LINK,
      queuedBytes,
      queuedFiles,
      caps,
      isLast: true,
    };
    const order = pacer.next(pace);
    if (order) {
      const bytes = Math.min(order.bytes, queuedBytes);
      const run = {
        setting: order.setting,
        bytes,
        startedAt: at,
        endedAt: null,
        arrivals: new Arrivals(),
        cutFiles: [],
      };
      queuedBytes -= bytes;
      moving.push(run);
      pacer.started(run);
    }
    const flowing = moving.filter(({ startedAt }) => at >= startedAt + 0.05 + 14 * rtt);
    for (const run of flowing) {
      run.arrivals.add(at, (LINK * TICK * streamsIn([run])) / streamsIn(flowing));
      if (run.arrivals.bytes >= run.bytes) run.endedAt = at;
    }
    ticks.push({ at, order, moving, flowing, running: pacer.running(pace) });
    moving = moving.filter(({ endedAt }) => endedAt === null);
  }
  return ticks;
}

it('never leaves the link idle between batches, and starts few of them', () => {
  const ticks = simulate(() => ({ wanted: filesAtOnce(16), sampling: false }));
  expect(ticks.filter(({ at, flowing }) => at > 1 && flowing.length === 0)).toEqual([]);
  expect(ticks.filter(({ order }) => order)).toHaveLength(4);
});

it('starts a successor earlier on a link whose queues have made every round trip slow', () => {
  const ticks = simulate(() => ({ wanted: filesAtOnce(16), sampling: false }), { rtt: 5 * RTT, seconds: 300 });
  expect(ticks.filter(({ at, flowing }) => at > 5 && flowing.length === 0)).toEqual([]);
});

it('adds streams at once by a second batch, and gives them up soon after a trial', () => {
  const isTrial = (at) => at >= 3 && at < 5.9;
  const ticks = simulate((at) => ({ wanted: filesAtOnce(isTrial(at) ? 32 : 16), sampling: at < 5.9 }));
  const runningAt = (second) => ticks.find(({ at }) => at >= second).running;
  expect([2, 3.1, 5.7, 7].map(runningAt)).toEqual([16, 32, 32, 16].map(filesAtOnce));
});

it('ends batches that run side by side together', () => {
  const ticks = simulate((at) => ({ wanted: filesAtOnce(at < 5 ? 8 : 32), sampling: false }));
  const lastAtFullStrength = ticks.findLast(({ flowing }) => streamsIn(flowing) >= 32);
  expect(ticks.at(-1).at - lastAtFullStrength.at).toBeLessThan(1);
});

it('keeps all batches together within the caps, however the setting changes', () => {
  const knob = (max) => fc.integer({ min: 1, max });
  const decision = fc.record({ wanted: fc.record({ cc: knob(8), p: knob(4), pp: fc.nat(2) }), sampling: fc.boolean() });
  const capsOf = fc.record({
    cc: fc.integer({ min: 8, max: 20 }),
    p: fc.constant(4),
    streams: fc.integer({ min: 32, max: 70 }),
  });
  fc.assert(
    fc.property(fc.array(decision, { minLength: 1 }), capsOf, (decisions, caps) => {
      const ticks = simulate((at) => decisions[Math.floor(at / 3) % decisions.length], { caps, seconds: 40 });
      expect(Math.max(...ticks.map(({ moving }) => streamsIn(moving)))).toBeLessThanOrEqual(caps.streams);
      expect(Math.max(...ticks.map(({ moving }) => sum(moving, ({ cc }) => cc)))).toBeLessThanOrEqual(caps.cc);
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('leaves files for further streams while the first setting is being read', () => {
  const [first] = simulate(() => ({ wanted: filesAtOnce(16), sampling: true }), { seconds: 15 });
  expect(first.order.bytes).toBeLessThan((15 * LINK) / 2);
});

it('lengthens the batches of a trial that gets no answer', () => {
  const ticks = simulate((at) => ({ wanted: filesAtOnce(at < 1 ? 16 : 8), sampling: at >= 1 }), { seconds: 120 });
  const [first, , third] = ticks.filter(({ order }) => order?.setting.cc === 8).map(({ order }) => order.bytes);
  expect(third).toBeGreaterThan(2 * first);
});
