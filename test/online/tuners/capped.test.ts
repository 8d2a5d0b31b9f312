import fc from 'fast-check';
import { expect, it } from 'vitest';
import { emptyKnowledge } from '../../../offline/knowledge.js';
import { consult } from '../../../online/evidence.js';
import { cappedTuner } from '../../../online/tuners/capped.js';
import { xfertuneTuner } from '../../../online/tuners/xfertune.js';

const evidence = consult(emptyKnowledge(), { source: 'a', destination: 'b', files: 1e5, bytes: 1e11, rttMs: 40 });

/** A simulated link on which each stream gives the same, until the link or the cap is full. A row for each second. */
function simulate({ capAt, perStream, link = Infinity, seconds = 50 }) {
  let at = 0;
  const tuner = cappedTuner(
    () => xfertuneTuner(evidence),
    evidence,
    () => capAt(at),
  );
  const rows = [];
  for (let { setting } = tuner.start(); at < seconds; at++) {
    const streams = setting.cc * setting.p;
    const mbps = Math.min(capAt(at), link, streams * perStream);
    rows.push({ streams, mbps });
    ({ setting } = tuner.observe({ setting, throughputMbps: mbps, seconds: 1, remainingSeconds: 1000 }));
  }
  return rows;
}

it('settles on the cap, with hardly more streams than it takes', () => {
  const link = fc.record({ perStream: fc.integer({ min: 5, max: 500 }), needed: fc.integer({ min: 1, max: 40 }) });
  fc.assert(
    fc.property(link, ({ perStream, needed }) => {
      const cap = perStream * (needed - 0.5);
      const { streams, mbps } = simulate({ capAt: () => cap, perStream }).at(-1);
      expect(mbps).toBeGreaterThanOrEqual(0.96 * cap);
      expect(streams).toBeLessThanOrEqual(Math.ceil(1.15 * needed));
    }),
    { seed: 1 },
  );
});

it('follows a cap that changes', () => {
  const rows = simulate({ capAt: (at) => (at < 15 ? 25 : at < 30 ? 75 : 8), perStream: 10 });
  expect([14, 18, 32].map((at) => rows[at].mbps)).toEqual([25, 75, 8]);
  expect(rows[32].streams).toBe(1);
});

it('tunes as if there were no cap when the link cannot reach it', () => {
  const { streams, mbps } = simulate({ capAt: () => 150, perStream: 3, link: 96 }).at(-1);
  expect(mbps).toBe(96);
  expect(streams).toBeLessThanOrEqual(64);
});
