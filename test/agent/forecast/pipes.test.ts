import { once } from 'node:events';
import { expect, it, vi } from 'vitest';
import { xfertune } from '../../../bench/support/command.js';

vi.setConfig({ testTimeout: 60_000 });
const messagesIn = (text) => text.split('\n').map((line) => JSON.parse(line));

it('carries a control from the sensor through every stage', async () => {
  const sensor = xfertune(['sense', 'load', '--every', '1h', '--count', '8', '--control']);
  sensor.stdin.write('{"control": {"everySeconds": 0.02, "model": "LAST", "warmUp": 2, "steps": 2}}\n');
  const last = ['buffer', 'predict', 'evaluate'].reduce((from, name) => from.pipe(xfertune(['stream', name])), sensor);
  const { stdout, exitCode } = await last;
  const latest = messagesIn(stdout).findLast((message) => 'value' in message);
  expect(latest).toMatchObject({ model: 'LAST', predictions: [{ value: expect.closeTo(latest.value) }, {}] });
  expect([exitCode, (await sensor).exitCode, messagesIn(stdout).at(-1).event]).toEqual([0, 0, 'evaluation']);
});

it('names a bad line, and goes on', async () => {
  const stage = xfertune(['stream', 'predict']);
  stage.stdin.end('\uFEFF1\r\nNA\r\n{"value": "2"}\r\n3\r\n');
  const { stdout, stderr, exitCode } = await stage;
  expect(messagesIn(stdout)).toMatchObject([{ value: 1 }, { value: null }, { event: 'refused' }, { value: 3 }]);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('line 3')]);
});

it('ends quietly when its reader leaves', async () => {
  const sensor = xfertune(['sense', 'load', '--every', '10ms']);
  await once(sensor.stdout, 'data');
  sensor.stdout.destroy();
  expect(await sensor).toMatchObject({ exitCode: 0, stderr: '' });
});
