import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { fit } from '../../../online/forecast/fit.js';
import { bufferStream } from '../../../online/forecast/stream/buffer.js';
import { evaluateStream } from '../../../online/forecast/stream/evaluate.js';
import { predictStream } from '../../../online/forecast/stream/predict.js';
import { autoregression } from '../../agent/forecast/series.js';

async function all(stream) {
  const messages = [];
  for await (const message of stream) messages.push(message);
  return messages;
}
const events = (messages, name) => messages.filter(({ event }) => event === name);
const values = autoregression(400);
const SETTINGS = { model: 'AR(1)', steps: 2, window: 200, warmUp: 200 };

it('predicts as a fitted model does, and keeps time across what was dropped', async () => {
  const messages = await all(predictStream([...values.slice(0, 200), { event: 'dropped', count: 2 }, NaN], SETTINGS));
  const predictions = fit('AR(1)', values.slice(0, 200)).predict(5).slice(3);
  expect(messages[198]).toEqual({ value: values[198] });
  expect(messages.at(-1)).toMatchObject({ value: null, model: 'AR(1)' });
  expect(messages.at(-1).predictions[1].value).toBeCloseTo(predictions[1].value, 9);
  expect(messages.at(-1).predictions[1].variance).toBeCloseTo(predictions[1].variance, 9);
});

it('refits when the error passes its limit, and not before', async () => {
  expect(events(await all(predictStream(values, SETTINGS)), 'fit')).toHaveLength(1);
  const fits = events(await all(predictStream([...values, ...autoregression(100, 10)], SETTINGS)), 'fit');
  expect(fits[1].reason).toContain('RMS error');
});

it('renews an early fit as values come', async () => {
  const fits = events(await all(predictStream(values, { model: 'AR(1)', window: 200, maxRatio: 99 })), 'fit');
  expect(fits.map((each) => each.values)).toEqual([30, 60, 120, 200]);
});

it('obeys a control, refuses a bad one whole, and scores each model apart', async () => {
  const controls = [{ control: { model: 'LAST', steps: 3 } }, { control: { steps: 9, model: 'AR(200)' } }];
  const source = [...values.slice(0, 300), ...controls, ...values.slice(300)];
  const messages = await all(evaluateStream(predictStream(source, SETTINGS), { reportEvery: 1000 }));
  expect(events(messages, 'refused')).toMatchObject([{ reason: expect.stringContaining('window of at least') }]);
  const [before, after] = events(messages, 'evaluation');
  expect(before.leads.map(({ count }) => count)).toEqual([101, 100]);
  expect(after.leads.map(({ count }) => count)).toEqual([99, 98, 97]);
  expect(after.leads[0].mean).toBeCloseTo((values[399] - values[300]) / 99, 9);
});

it('buffers the latest for a slow reader, loses no control, and ends with the failure of its source', async () => {
  async function* source() {
    yield* [1, 2, { control: { steps: 2 } }, 3, 4, 5, 6];
    throw new Error('gone');
  }
  const messages = [];
  const reading = async () => {
    for await (const message of bufferStream(source(), { bufferSize: 2 })) messages.push(await nextTurn(message));
  };
  await expect(reading()).rejects.toThrow('gone');
  expect(messages).toEqual([
    { value: 1 },
    { control: { steps: 2 } },
    { event: 'dropped', count: 3 },
    { value: 5 },
    { value: 6 },
  ]);
});
