import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { formatBacktest } from '../../../agent/cli/backtest-table.js';
import { backtest } from '../../../agent/eta/backtest.js';
import { nightly } from '../../../agent/site/nightly.js';
import { eta } from '../../../index.js';
import { NO_SETTING, PATH, recordsOf } from '../../online/eta/histories.js';
import { scratchFolder } from '../../support/scratch.js';
import { homeWith, logFile, nativeLog } from './logs.js';

vi.mock('@tensorflow/tfjs-core', () => ({
  env() {
    throw Object.assign(new Error('Cannot find package'), { code: 'ERR_MODULE_NOT_FOUND' });
  },
}));

const log = () =>
  nativeLog(recordsOf(200, (_, random) => ({ ...NO_SETTING, seconds: random() < 0.5 ? 600 : 500 * random() + 1 })));

test('logs score as their ingested records do, given twice too, and nothing is stored', async () => {
  const home = await homeWith(log());
  const result = await backtest({ home, logs: [] });
  expect(await backtest({ home, logs: [log(), log()] })).toEqual(result);
  expect(formatBacktest(result)).toMatch(/^beta \(bound\) +199 /m);
  expect(existsSync(join(home, 'eta'))).toBe(false);
});

test('eta uses the model that the nightly job picked, and names a damaged or newer file of picks', async () => {
  const home = await homeWith(log());
  const ask = () => eta({ ...PATH, home, files: 100, bytes: 1e10 });
  expect((await ask()).model).toBe('xfertune');
  expect(await nightly({ home, now: Date.now() })).toMatchObject({
    errors: [],
    backtest: { rules: 200, pathsWithOtherModel: 1 },
  });
  expect(await ask()).toMatchObject({ model: 'kappa', seconds: expect.closeTo(600, -2) });
  const picks = join(home, 'eta/picks.json');
  writeFileSync(picks, readFileSync(picks, 'utf8').replace('kappa', 'omega'));
  await expect(ask()).rejects.toThrow(/picks.json is damaged/);
  writeFileSync(picks, '{"version": 2}');
  await expect(ask()).rejects.toThrow(/from a newer xfertune/);
});

test('it says what is missing', async () => {
  const home = scratchFolder();
  await expect(backtest({ home, logs: [log()], networks: true })).rejects.toThrow(
    'npm install @tensorflow/tfjs-core@4',
  );
  await expect(backtest({ home, logs: [log()], save: true })).rejects.toThrow('--save');
  await expect(backtest({ home, logs: [] })).rejects.toThrow('at least 2 transfers');
  await expect(backtest({ home, logs: [logFile('no log\n')] })).rejects.toMatchObject({ name: 'InputError' });
});

test('gives no verdict when no model could be scored', () => {
  const text = formatBacktest({ rules: 2, beforeStart: [], underWay: [], paths: [] });
  expect(text).toContain('No model could be scored');
  expect(text).not.toMatch(/FoGP|beats/);
});
