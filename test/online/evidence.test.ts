import { expect, it } from 'vitest';
import { train } from '../../offline/train.js';
import { consult } from '../../online/evidence.js';
import { loadedHistory, PATH, record } from '../offline/histories.js';

const knowledge = train(loadedHistory());

it('allows 128 streams, or what the path has seen if that is more', () => {
  expect(consult(train([record()]), PATH).limits.maxStreams).toBe(128);
  expect(consult(knowledge, PATH).limits.maxStreams).toBe(256);
});

it('fills in link facts from the path, even from records with no setting', () => {
  const { link, basis } = consult(train([record({ cc: null })]), { ...PATH, rttMs: 55 });
  expect({ basis, ...link }).toEqual({ basis: 'heuristic', bandwidthMbps: 1000, rttMs: 55, bufferBytes: 500_000 });
});

it('orders the levels from light to heavy, and wants more streams under load', () => {
  const { levels } = consult(knowledge, PATH).history;
  const rates = levels.map((level) => level.predict({ cc: 16, p: 2, pp: 8 }).mbps);
  const streams = levels.map(({ optimum }) => optimum.cc * optimum.p);
  expect(rates).toEqual(rates.toSorted((a, b) => b - a));
  expect(streams.at(-1)).toBeGreaterThan(4 * streams[0]);
});

it('says how well a setting is covered, and is less sure beyond what was tried', () => {
  const { coverage, highest, overall } = consult(knowledge, PATH).history;
  const [edge, beyond] = [32, 128].map((cc) => ({ cc, p: 2, pp: 2 }));
  const bandAt = (setting) => overall.predict(setting).mbps / overall.predict(setting).lowMbps;
  expect(highest).toEqual({ cc: 32, p: 8, pp: 8 });
  expect(coverage(edge)).toEqual({ records: 6, beyond: [], atUpperEdge: ['cc'] });
  expect(coverage(beyond)).toMatchObject({ records: 0, beyond: ['cc'] });
  expect(bandAt(beyond)).toBeGreaterThan(bandAt(edge));
});

it('keeps the sampling region within the limits', () => {
  const region = consult(knowledge, { ...PATH, maxStreams: 20 }).history.samplingRegion();
  expect(region.length).toBeGreaterThan(1);
  expect(region.filter(({ cc, p }) => cc * p > 20)).toEqual([]);
});
