import { describe, expect, it } from 'vitest';
import { streamsOf } from '../../../logs/record.js';
import { xfertuneTuner } from '../../../online/tuners/xfertune.js';
import { record } from '../../offline/histories.js';
import { evidenceFor, historyOf, link, meanOver, simulate } from './simulated-link.js';

const cold = evidenceFor();
const informed = evidenceFor(historyOf(link()));

describe('with no history', () => {
  it('fills a link that needs many more streams than the heuristic gives within five samples', () => {
    expect(meanOver(cold, link({ perStream: 14 }), 'mbps', { from: 15, to: 60 })).toBeGreaterThan(0.93 * 800);
  });

  it('gives up the streams that a saturated link does not need, and keeps the rate', () => {
    const slow = link({ capacity: 100, perStream: 50 });
    expect(meanOver(cold, slow, 'streams', { from: 120 })).toBeLessThan(6);
    expect(meanOver(cold, slow, 'mbps')).toBeGreaterThan(96);
  });

  it('starts its search again when load arrives in the middle of it', () => {
    const loaded = link({ rivals: 32 });
    const arriving = (setting, at) => (at < 3 ? link() : loaded)(setting) / (at < 3 ? 1 : 1.5);
    expect(meanOver(cold, arriving, 'streams', { from: 21, to: 30 })).toBeGreaterThan(48);
  });

  it('does not stay on 128 streams for one inflated reading', () => {
    let readingsAtMost = 0;
    const inflated = (setting) =>
      link({ perStream: 14 })(setting) * (streamsOf(setting) === 128 && readingsAtMost++ === 0 ? 1.6 : 1);
    const batches = simulate(evidenceFor([], { bandwidthMbps: undefined }), inflated, { seconds: 60, noise: 0 });
    expect(readingsAtMost).toBeGreaterThan(0);
    expect(batches.filter(({ sampling, streams }) => !sampling && streams === 128)).toEqual([]);
  });

  it('keeps its rate on a link whose readings vary by a fifth', () => {
    expect(meanOver(cold, link(), 'mbps', { noise: 0.2, seconds: 900 })).toBeGreaterThan(0.9 * 800);
  });
});

describe('with history', () => {
  it('runs at the best rate from the first batch when the history is right', () => {
    expect(meanOver(informed, link(), 'mbps', { seconds: 30 })).toBeGreaterThan(0.98 * 800);
    expect(meanOver(informed, link(), 'streams')).toBeLessThan(24);
  });

  it('overrules a history that says two streams are enough', () => {
    const misled = evidenceFor(historyOf(link({ perStream: 400 })));
    expect(meanOver(misled, link(), 'mbps', { from: 15, to: 60 })).toBeGreaterThan(0.93 * 800);
  });

  it('overrules a history that says 128 streams are needed', () => {
    const misled = evidenceFor(historyOf(link({ perStream: 12 })));
    expect(meanOver(misled, link({ capacity: 200 }), 'streams', { from: 120 })).toBeLessThan(128 / 4);
  });

  it('searches on from a history of one record', () => {
    const thin = evidenceFor([record({ cc: 4, p: 1, throughputMbps: 240 })]);
    expect(meanOver(thin, link(), 'mbps', { from: 15, to: 60 })).toBeGreaterThan(0.93 * 800);
  });
});

describe.each([
  ['no history', cold],
  ['a history of the idle link', informed],
])('with %s', (_, evidence) => {
  it('is within a tenth of what 64 streams get 20 s after competing streams arrive', () => {
    const loaded = link({ rivals: 32 });
    const arriving = (setting, at) => (at < 90 ? link() : loaded)(setting);
    expect(meanOver(evidence, arriving, 'mbps', { from: 110, to: 140 })).toBeGreaterThan(
      0.9 * loaded({ cc: 64, p: 1 }),
    );
  });

  it('gives streams back once they have left', () => {
    const leaving = (setting, at) => link({ rivals: at < 90 ? 32 : 0 })(setting);
    expect(meanOver(evidence, leaving, 'streams', { from: 60, to: 90 })).toBeGreaterThan(48);
    expect(meanOver(evidence, leaving, 'streams', { from: 150 })).toBeLessThan(40);
    expect(meanOver(evidence, leaving, 'mbps', { from: 110 })).toBeGreaterThan(0.95 * 800);
  });

  it('does not outbid a neighbour who answers in kind', () => {
    let rivals = 0;
    const outbidding = (setting, at) => {
      const mbps = link({ rivals })(setting);
      if (at >= 30 && at % 15 === 0) rivals = Math.max(rivals, 4 * streamsOf(setting));
      return mbps;
    };
    const late = simulate(evidence, outbidding).filter(({ at }) => at > 45);
    expect(Math.max(...late.map(({ streams }) => streams))).toBe(64);
  });

  it('spends little of a long steady copy on samples', () => {
    expect(meanOver(evidence, link(), 'sampling', { from: 60, seconds: 1800 })).toBeLessThan(0.1);
  });

  it('takes no second sample in a copy too short to repay it', () => {
    const [first, second] = simulate(evidence, link({ perStream: 5 }), { seconds: 6 });
    expect(second).toMatchObject({ setting: first.setting, sampling: false });
  });

  it('repeats its decision after a batch that moved nothing', () => {
    const tuner = xfertuneTuner(evidence);
    const first = tuner.start();
    expect(tuner.observe({ setting: first.setting, throughputMbps: 0, seconds: 3, remainingSeconds: 99 })).toEqual(
      first,
    );
  });
});

describe('under limits', () => {
  const hungry = link({ perStream: 2 });

  it('goes up to them and never beyond', () => {
    const batches = simulate(evidenceFor([], { maxCc: 6, maxStreams: 20 }), hungry);
    expect(Math.max(...batches.map(({ setting }) => setting.cc))).toBe(6);
    expect(Math.max(...batches.map(({ streams }) => streams))).toBe(18);
  });

  it('tunes the other knobs around a pinned one', () => {
    const batches = simulate(evidenceFor([], { pinned: { cc: 2 } }), hungry);
    expect(new Set(batches.map(({ setting }) => setting.cc))).toEqual(new Set([2]));
    expect(batches.at(-1).setting.p).toBeGreaterThan(batches[0].setting.p);
  });

  it('never samples when every knob is pinned', () => {
    const pinned = { cc: 3, p: 5, pp: 1 };
    for (const batch of simulate(evidenceFor([], { pinned }), hungry)) {
      expect(batch).toMatchObject({ setting: pinned, sampling: false });
    }
  });
});
