import { expect, test, vi } from 'vitest';
import { LIMITS } from '../../../agent/server/limits.js';
import { subscribe } from '../../../bench/forecast/subscriber.js';
import { fit } from '../../../online/forecast/fit.js';
import { scratchFolder } from '../../support/scratch.js';
import { serving } from '../../support/serving.js';
import { autoregression } from '../forecast/series.js';

vi.setConfig({ testTimeout: 120_000 });
const values = autoregression(100);
const posting = (body) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

test('gives one forecast, keeps a null missing, and names the field at fault', async () => {
  const { send } = await serving(scratchFolder());
  const { json } = await send('/v1/forecast', posting({ values: [...values, null], model: 'AR(1)', steps: 2 }));
  expect(json).toMatchObject({ missing: 1, predictions: fit('AR(1)', [...values, NaN]).predict(2) });
  const faults = {
    values: { values: [1] },
    'values.0': { values: ['1'] },
    model: { values, model: 'AR' },
    body: { values, step: 1 },
  };
  for (const [field, body] of Object.entries(faults)) {
    expect((await send('/v1/forecast', posting(body))).json).toMatchObject({ statusCode: 400, field });
  }
  expect((await send('/openapi.json')).json.paths).toHaveProperty(['/v1/subscriptions/{id}']);
});

test('streams what is posted, obeys controls, and ends each stream when it stops', async () => {
  const server = await serving(scratchFolder());
  const { next, post, reply } = await subscribe(server.url, { sensor: 'posted', model: 'LAST', warmUp: 2 });
  expect((await post('7\nseven')).status).toBe(400);
  await post('1\n2\n{"control": {"steps": 2}}\n4');
  expect([await next(), await next(), await next(), await next(), await next()]).toMatchObject([
    { value: 1 },
    { event: 'fit' },
    { predictions: [{ value: 2 }] },
    { control: { steps: 2 } },
    { predictions: [{ value: 4 }, { value: 4 }] },
  ]);
  expect(await next()).toMatchObject({ event: 'evaluation', leads: [{ count: 1, mean: 2 }] });

  const load = await subscribe(server.url, { sensor: 'load', everySeconds: 3600 });
  expect((await load.post('1')).status).toBe(400);
  await load.post('{"control": {"everySeconds": 0.5}}');
  expect(await load.next()).toHaveProperty('control');
  while (!('value' in (await load.next())));
  expect((await subscribe(server.url, { sensor: 'interface', name: 'no such' })).first.statusCode).toBe(400);

  server.process.kill('SIGTERM');
  expect([await next(), reply.complete, (await server.process).exitCode]).toEqual([null, true, 0]);
});

test('pushes back on posts that nobody reads, limits subscribers, and frees the place of one that leaves', async () => {
  const { url } = await serving(scratchFolder());
  const options = { sensor: 'posted', model: 'LAST', steps: 100 };
  const [slow] = await Promise.all(Array.from({ length: LIMITS.subscribers }, () => subscribe(url, options)));
  expect((await subscribe(url, options)).first.statusCode).toBe(503);
  slow.reply.pause();
  const statuses = [];
  while (statuses.length < 20) statuses.push((await slow.post(`${values.join('\n')}\n`.repeat(50))).status);
  expect([statuses[0], statuses.at(-1)]).toEqual([200, 503]);
  slow.leave();
  await expect.poll(async () => (await slow.post('1')).status, { timeout: 20_000 }).toBe(404);
  expect((await subscribe(url, options)).first.event).toBe('subscribed');
});
