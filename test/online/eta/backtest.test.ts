import { expect, test } from 'vitest';
import { simulatedRules } from '../../../bench/eta/queue-simulation.js';
import { endOf } from '../../../logs/rules/rule.js';
import { fogpAt, metricsOf } from '../../../online/eta/backtest/metrics.js';
import { CONTENDERS, replay } from '../../../online/eta/backtest/replay.js';
import { summarize } from '../../../online/eta/backtest/summary.js';
import { progressAt, UNDER_WAY } from '../../../online/eta/model.js';
import { trainNetworks } from '../../../online/eta/networks/train.js';
import { historyOf, NO_SETTING } from './histories.js';

test('the metrics agree with a sum by hand', () => {
  const pairs = [
    [110, 100],
    [100, 200],
    [330, 300],
    [400, 400],
  ];
  const metrics = metricsOf(
    pairs.map(([seconds, actual]) => ({ seconds, actual, lowSeconds: seconds - 20, highSeconds: seconds + 20 })),
  );
  expect([0.05, 0.1, 0.5].map((threshold) => fogpAt(metrics, threshold))).toEqual([0.25, 0.75, 1]);
  expect(metrics).toMatchObject({
    answered: 4,
    mae: 35,
    medae: 20,
    rmse: Math.sqrt(2750),
    r2: 1 - 11_000 / 50_000,
    coverage: 0.5,
  });
  expect(metrics.mape).toBeCloseTo(17.5);
  expect(metrics.msle).toBeCloseTo(
    (Math.log(111 / 101) ** 2 + Math.log(101 / 201) ** 2 + Math.log(331 / 301) ** 2) / 4,
    9,
  );
});

test('changing all that happens after a moment changes no prediction before it, but for those of the bound', async () => {
  // Overlapping rules, with settings so that surfaces are learnt too.
  const rules = simulatedRules({ rules: 120, links: 1, utilisation: 0.9 }).map((rule, index) => ({
    ...rule,
    request: { ...rule.request, cc: 2 ** (index % 4), p: 1 + (index % 3), pp: 0 },
  }));
  const networks = await trainNetworks(simulatedRules({ rules: 40, links: 1, seed: 2 }), { mostEpochs: 1 });
  const options = { networks, seesPending: true };
  const trials = await replay(rules, options);
  const bound = CONTENDERS.indexOf('beta');
  let boundMoved = false;
  for (const { rule: last } of [trials[40], trials[100]]) {
    const cut = last.request.createdAt;
    const altered = rules.map((rule) => {
      if (endOf(rule) <= cut) return rule;
      const { createdAt, bytes } = rule.request;
      const later = (seconds) => (createdAt + 1000 * seconds > cut ? 3 * seconds : seconds);
      return {
        ...rule,
        request: { ...rule.request, bytes: createdAt > cut ? 2 * bytes : bytes },
        seconds: later(rule.seconds),
        queueSeconds: later(rule.queueSeconds),
        marks: rule.marks.map((mark) => ({ ...mark, seconds: later(mark.seconds) })),
      };
    });
    const again = await replay(altered, options);
    for (const [index, { rule, beforeStart, underWay }] of trials.entries()) {
      if (rule.request.createdAt > cut) break;
      expect(again[index].beforeStart.slice(0, bound)).toEqual(beforeStart.slice(0, bound));
      const askedAt = rule.request.createdAt + 1000 * progressAt(rule, UNDER_WAY)?.elapsedSeconds;
      if (askedAt <= cut) expect(again[index].underWay).toEqual(underWay);
      boundMoved ||= again[index].beforeStart[bound]?.seconds !== beforeStart[bound]?.seconds;
    }
  }
  expect(boundMoved).toBe(true);
  const { beforeStart, underWay } = summarize(trials);
  expect(new Set([...beforeStart, ...underWay].map(({ model }) => model))).toEqual(new Set(CONTENDERS));
  expect(beforeStart.filter(({ seesFuture }) => seesFuture).map(({ model }) => model)).toEqual(['beta']);
});

test('networks are trained only on rules that have ended', async () => {
  const rules = simulatedRules({ rules: 520, links: 1, utilisation: 0.9 });
  const given = [];
  await replay(rules, { trainNetworks: async (past) => given.push([...past]) && {} });
  const [past] = given;
  const askedAt = Math.min(...rules.map(({ request }) => request.createdAt).filter((at) => at >= endOf(rules[499])));
  expect(past).toEqual(rules.filter((rule) => endOf(rule) <= askedAt));
  expect(past.length).toBeLessThan(rules.length);
});

test('the interval holds 95% of skewed times under a load that jumps', async () => {
  const rules = historyOf(1200, (index, random) => {
    const bytes = Math.round(10 ** (9 + 2 * random()));
    const stall = 1 - 0.2 * Math.log(1 - random());
    return { ...NO_SETTING, bytes, seconds: (bytes / 1e8) * stall * (1 + (Math.floor(index / 150) % 2)) };
  });
  const { beforeStart, paths } = summarize(await replay(rules));
  expect([beforeStart[0].model, paths[0].beforeStart]).toEqual(['xfertune', 'xfertune']);
  expect(Math.abs(beforeStart[0].coverage - 0.95)).toBeLessThan(0.02);
});

test('a model that clearly does better is picked', async () => {
  // A timeout ends most rules, whatever their size.
  const rules = historyOf(200, (_, random) => ({
    ...NO_SETTING,
    bytes: Math.round(10 ** (9 + 2 * random())),
    seconds: random() < 0.5 ? 600 : 500 * random() + 1,
  }));
  expect(summarize(await replay(rules)).paths[0].beforeStart).toMatch(/kappa|beta-star/);
});
