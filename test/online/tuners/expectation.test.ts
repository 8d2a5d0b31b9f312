import { expect, it } from 'vitest';
import { expectation } from '../../../online/tuners/expectation.js';
import { evidenceFor, historyOf, link } from './simulated-link.js';

const evidence = evidenceFor(historyOf(link()));
const setting = { cc: 8, p: 1, pp: 0 };
const batches = (...rates) => rates.map((throughputMbps) => ({ setting, throughputMbps }));

it('allows for half the logged rate before any sample, and narrows the band after three', () => {
  expect(expectation(evidence, [], setting).lowMbps).toBeLessThan(240);
  expect(expectation(evidence, batches(480, 470, 490), setting).lowMbps).toBeGreaterThan(390);
});

it('takes the height from the samples and the shape from history', () => {
  expect(expectation(evidence, batches(240, 240), { ...setting, cc: 4 }).mbps / 120).toBeCloseTo(1, 1);
});

it('is not dragged down by one stalled batch', () => {
  expect(expectation(evidence, batches(480, 20, 480), setting).mbps).toBeGreaterThan(460);
});

it('expects nothing without history until there is a sample', () => {
  expect(expectation(evidenceFor(), [], setting)).toBeNull();
  expect(expectation(evidenceFor(), batches(300), setting).mbps).toBeCloseTo(300);
});
