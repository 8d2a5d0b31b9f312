import fc from 'fast-check';
import { expect, it } from 'vitest';
import { contendingMbps } from '../../../offline/load/contention.js';
import { appendRecords, routeKey } from '../../../offline/route/route-log.js';
import { QUICK, record } from '../histories.js';

const transfer = fc.record({
  source: fc.constantFrom('a', 'A', 'b'),
  destination: fc.constantFrom('x', 'y'),
  start: fc.integer({ min: 0, max: 60 }).map((seconds) => 1.7e12 + 1000 * seconds),
  durationSeconds: fc.integer({ min: 1, max: 40 }),
  throughputMbps: fc.integer({ min: 1, max: 900 }),
});

/** In the order of the records. */
function contentionOf(records) {
  const logs = new Map();
  appendRecords(logs, records);
  const ofRoutes = contendingMbps([...logs.values()]).map((rates) => [...rates]);
  return records.map((one) => ofRoutes[[...logs.keys()].indexOf(routeKey(one))].shift());
}

function byEveryPair(records) {
  const end = ({ start, durationSeconds }) => start + 1000 * durationSeconds;
  const overlap = (a, b) => Math.max(0, Math.min(end(a), end(b)) - Math.max(a.start, b.start)) / 1000;
  const share = (a, b) => a.source.toLowerCase() === b.source.toLowerCase() || a.destination === b.destination;
  return records.map((a) =>
    records
      .filter((b) => b !== a && share(a, b))
      .reduce((sum, b) => sum + (b.throughputMbps * overlap(a, b)) / a.durationSeconds, 0),
  );
}

it('gives what comparing every pair of transfers gives', () => {
  fc.assert(
    fc.property(fc.array(transfer.map(record), { maxLength: 12 }), (records) => {
      expect(contentionOf(records)).toEqual(byEveryPair(records).map((mbps) => expect.closeTo(mbps, 2)));
    }),
    QUICK,
  );
});

it('gives none to records with no time', () => {
  expect(contentionOf([record(), record()])).toEqual([0, 0]);
});
