import { expect, test } from 'vitest';
import { rulesOf } from '../../../logs/rules/collector.js';
import { endOf } from '../../../logs/rules/rule.js';
import { emptyKnowledge } from '../../../offline/knowledge.js';
import { train } from '../../../offline/train.js';
import { Estimator } from '../../../online/eta/estimator.js';
import { historyOf, NO_SETTING, PATH, recordsOf, START } from './histories.js';

const ask = (rules, query = {}, knowledge = emptyKnowledge(), chosen = undefined) =>
  new Estimator(knowledge, rules, chosen).estimate({
    ...{ ...PATH, files: 100, bytes: 1e10, at: rules.length > 0 ? endOf(rules.at(-1)) : START },
    ...query,
  });
const expectNear = (value, wanted, share = 0.1) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);
const width = ({ lowSeconds, highSeconds }) => highSeconds / lowSeconds;

const sweep = recordsOf(200, (index) => {
  const [cc, p] = [2 ** (index % 5), 2 ** (index % 4)];
  return { cc, p, seconds: 100 + 800 / cc / p };
});
const knowledge = train(sweep);

test('with no history there is a reason and no figure', () => {
  expect(ask([])).toMatchObject({ seconds: null, lowSeconds: null, highSeconds: null, model: 'none' });
  expect(ask([]).reason).toContain('Nothing is known');
});

test('one rule gives its own time, with a wide interval', () => {
  const answer = ask(historyOf(1, () => ({ seconds: 100 })));
  expectNear(answer.seconds, 100);
  expect(width(answer)).toBeGreaterThan(4);
});

test('the time follows the setting, with or without the rules behind the surface', () => {
  for (const rules of [rulesOf(sweep), []]) {
    expectNear(ask(rules, { pinned: { cc: 1, p: 1 } }, knowledge).seconds, 900);
    expectNear(ask(rules, { pinned: { cc: 8, p: 2 } }, knowledge).seconds, 150);
  }
});

test('three slow rules since the analysis move every setting, and one does not', () => {
  const from = sweep.at(-1).start + 1e6;
  const after = (count) => rulesOf([...sweep, ...recordsOf(count, () => ({ seconds: 400 }), { from })]);
  expectNear(ask(after(3), { pinned: { cc: 8, p: 2 } }, knowledge).seconds, 300, 0.15);
  expectNear(ask(after(1), { pinned: { cc: 8, p: 2 } }, knowledge).seconds, 150, 0.15);
});

test('start-up and the cost of a file are learnt from rules that show no setting', () => {
  const secondsOf = (files, bytes) => 20 + files * 0.05 + bytes / 1e8;
  const rules = historyOf(300, (_, random) => {
    const [files, bytes] = [Math.round(10 ** (4 * random())), Math.round(10 ** (6 + 6 * random()))];
    return { ...NO_SETTING, files, bytes, seconds: secondsOf(files, bytes) };
  });
  for (const [files, bytes] of [
    [1, 2e6],
    [5000, 1e8],
    [10, 5e11],
    [10, 1e14],
  ]) {
    expectNear(ask(rules, { files, bytes }).seconds, secondsOf(files, bytes), 0.15);
  }
  expect(ask(rules, { pinned: { cc: 8 } })).toMatchObject({
    cc: null,
    reason: expect.stringContaining('do not show cc'),
  });
});

test('queue time is added, and does not grow with the rule', () => {
  const rules = historyOf(50, () => ({ seconds: 100 })).map((rule) => ({
    ...rule,
    seconds: rule.seconds + 600,
    queueSeconds: 600,
  }));
  expectNear(ask(rules).seconds, 700, 0.03);
  expectNear(ask(rules, { files: 1000, bytes: 1e11 }).seconds, 1600, 0.05);
});

test('the interval widens for an unseen setting and after a silence', () => {
  const rules = historyOf(200, () => ({ seconds: 100 }));
  const usual = width(ask(rules));
  expect(usual).toBeLessThan(1.2);
  expect(width(ask(rules, { pinned: { cc: 32 } }))).toBeGreaterThan(4);
  expect(width(ask(rules, { at: START + 30 * 864e5 }))).toBeGreaterThan(1.2 * usual);
});

test('no figure beats the capacity of the link', () => {
  const rules = historyOf(20, () => ({ seconds: 100 }));
  expect(ask(rules, { bandwidthMbps: 100 }).lowSeconds).toBeGreaterThanOrEqual(800);
});

test('a rule that runs at half the usual pace has twice as long left, and needs no history', () => {
  const progress = { elapsedSeconds: 100, queueSeconds: null, marks: [{ seconds: 100, files: 50, bytes: 5e9 }] };
  for (const rules of [historyOf(20, () => ({ seconds: 100 })), []]) {
    const { seconds, lowSeconds, highSeconds } = ask(rules, { progress });
    expectNear(seconds, 100);
    expect([lowSeconds > 0, lowSeconds < seconds, seconds < highSeconds]).toEqual([true, true, true]);
  }
});

test('a picked model answers only for a rule like the usual ones', () => {
  const rules = historyOf(50, () => ({ seconds: 100 }));
  const chosen = { picks: [{ ...PATH, tool: null, beforeStart: 'kappa', underWay: 'xfertune' }], networks: {} };
  const modelFor = (query) => ask(rules, query, undefined, chosen).model;
  expect([{}, { bytes: 1e12 }, { pinned: { cc: 16 } }].map(modelFor)).toEqual(['kappa', 'xfertune', 'xfertune']);
});

test('a path that is slow by day is expected to be, whatever its last rule showed', () => {
  const secondsAt = (time) => 100 * Math.exp(0.4 * Math.sin((2 * Math.PI * time) / 864e5));
  const rules = historyOf(200, (index, random) => {
    const start = START + Math.round((index + random()) * 5 * 36e5);
    return { start, seconds: secondsAt(start) };
  });
  for (const hour of [6, 18]) {
    const at = START + 42 * 864e5 + hour * 36e5;
    expectNear(ask(rules, { at }).seconds, secondsAt(at));
  }
});
