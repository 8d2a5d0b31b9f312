import { expect, it } from 'vitest';
import { backToHistory, fewerStreams, moreP, morePp, moreStreams } from '../../../online/tuners/moves.js';
import { evidenceFor, historyOf, link } from './simulated-link.js';

const from = { cc: 8, p: 2, pp: 0 };

it('doubles the streams by cc, and by p once cc is at its limit', () => {
  expect(moreStreams(from, evidenceFor())).toEqual({ ...from, cc: 16 });
  expect(moreStreams(from, evidenceFor([], { maxCc: 8 }))).toEqual({ ...from, p: 4 });
  expect(moreStreams(from, evidenceFor([], { maxCc: 8, maxP: 2 }))).toBeNull();
});

it('neither splits tiny files nor pipelines huge ones', () => {
  expect(moreP(from, evidenceFor([], { bytes: 1e7 }))).toBeNull();
  expect(morePp(from, evidenceFor([], { bytes: 1e7 }))).toEqual({ ...from, pp: 8 });
  expect(morePp(from, evidenceFor([], { bytes: 1e13 }))).toBeNull();
});

it('halves p before cc, and stops at one stream', () => {
  expect(fewerStreams(from, evidenceFor())).toEqual({ ...from, p: 1 });
  expect(fewerStreams({ ...from, p: 1 }, evidenceFor())).toEqual({ ...from, cc: 4, p: 1 });
  expect(fewerStreams({ cc: 1, p: 1, pp: 0 }, evidenceFor())).toBeNull();
});

it("returns to history's best only from a nearby setting that history found slower", () => {
  const evidence = evidenceFor(historyOf(link()));
  const { optimum } = evidence.history.overall;
  expect(backToHistory({ cc: 8, p: 1, pp: 0 }, evidence)).toEqual(optimum);
  expect(backToHistory({ cc: 1, p: 1, pp: 0 }, evidence)).toBeNull();
  expect(backToHistory(optimum, evidence)).toBeNull();
  expect(backToHistory(from, evidenceFor())).toBeNull();
});
