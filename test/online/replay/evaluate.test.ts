import { expect, it } from 'vitest';
import { InputError } from '../../../logs/input-error.js';
import { loadLog } from '../../../logs/read-log.js';
import { train } from '../../../offline/train.js';
import { casesOf, checkPredictions, evaluateRecords, scorePolicy, XFERTUNE } from '../../../online/replay/evaluate.js';
import { RIVALS } from '../../../online/rivals/rivals.js';
import { GRID, NO_LINK, record, sweep } from '../../offline/histories.js';
import { describeWithSharedData, sharedData } from '../../support/requirements.js';

const sweeps = (...seeds) => seeds.flatMap((seed) => sweep({ seed }));
const [training, testing] = [sweeps(1, 2), sweeps(3, 4, 5)];

/** Everything that a policy is given and answers in its first copy. */
function transcript(policy, testLog) {
  const copies = [];
  const prepare = (records) => {
    const tunerFor = policy.prepare(records);
    return (query, evidence) => {
      const tuner = tunerFor(query, evidence);
      const copy = { records, query, evidence: JSON.stringify(evidence), measurements: [] };
      copies.push(copy);
      const observe = (measurement) => {
        copy.measurements.push(measurement);
        return tuner.observe(measurement);
      };
      return { start: () => tuner.start(), observe };
    };
  };
  scorePolicy({ name: policy.name, prepare }, training, casesOf(train(training), [testLog]), { copySeconds: 30 });
  return copies[0];
}

it.each([XFERTUNE, ...RIVALS])('shows $name nothing of the test rows that it did not pay for', (policy) => {
  const seen = transcript(policy, testing);
  const paidFor = new Set(seen.measurements.map(({ throughputMbps }) => throughputMbps));
  // Reversing the other rows' ranks moves the best setting. Their rates stay low, so that the copy keeps its size.
  const best = casesOf(train([]), [testing])[0].dataset;
  const isBest = (row) =>
    best.cells.some((cell) => cell.meanMbps === best.bestMbps && cell.runs.some((run) => run.record === row));
  const altered = testing.map((row) =>
    paidFor.has(row.throughputMbps) || isBest(row) ? row : { ...row, throughputMbps: 1000 / row.throughputMbps },
  );
  expect(altered).not.toEqual(testing);
  expect(transcript(policy, altered)).toEqual(seen);
});

it.each([XFERTUNE, ...RIVALS])('starts $name the same way whatever the test rows achieved', (policy) => {
  const reversed = testing.map((row) => ({ ...row, throughputMbps: 1e4 / row.throughputMbps }));
  const opening = ({ measurements, ...given }) => ({ ...given, first: measurements[0].setting });
  expect(opening(transcript(policy, reversed))).toEqual(opening(transcript(policy, testing)));
});

it('never checks a prediction against one of its samples', () => {
  const rows = [record({ cc: 8, throughputMbps: 100 }), record({ cc: 1, throughputMbps: 37 })];
  const checked = checkPredictions(casesOf(train([]), [rows]), 1);
  expect(new Set(checked.map(({ run }) => run.record.throughputMbps))).toEqual(new Set([37]));
});

it('finds xfertune near the best, accurate and honest on a link like the one it learnt', () => {
  const { policies, accuracy, bandCoverage } = evaluateRecords(training, [testing]);
  expect(policies[0].fractionOfBest).toBeGreaterThan(0.92);
  expect(accuracy).toBeGreaterThan(0.93);
  expect(bandCoverage).toBeGreaterThan(0.9);
});

it('gives the same result for the same seed, and another for another', () => {
  const score = (seed) => scorePolicy(XFERTUNE, training, casesOf(train(training), [testing]), { seed });
  expect(score(7)).toEqual(score(7));
  expect(score(7)).not.toEqual(score(8));
});

it('scores every policy on a bare log of two rows, with nothing to learn from', () => {
  const rows = GRID.slice(2, 4).map((setting) => ({ ...record({ ...setting, ...NO_LINK }), files: null, bytes: null }));
  for (const { fractionOfBest, streams } of evaluateRecords([], [rows]).policies) {
    expect(fractionOfBest).toBeGreaterThan(0.5);
    expect(streams).toBeGreaterThanOrEqual(1);
  }
});

it('refuses test logs that hold a single setting', () => {
  expect(() => evaluateRecords(training, [[record(), record(), record({ cc: null })]])).toThrow(InputError);
});

describeWithSharedData('on the XSEDE logs', () => {
  it('reaches 0.95 of the best on a path that it has not seen', async () => {
    const load = async (name) => (await loadLog(`${sharedData}/xsede/${name}.csv`)).records;
    const gordon = (await Promise.all(['SGData', 'SG_2Treal', 'SG_2TData'].map(load))).flat();
    const cases = casesOf(train(gordon), [await load('SBData')]);
    expect(scorePolicy(XFERTUNE, gordon, cases).fractionOfBest).toBeGreaterThan(0.95);
  });
});
