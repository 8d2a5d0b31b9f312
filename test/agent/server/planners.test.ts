import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../agent/server/limits.js';
import { randomMesh, randomRequests } from '../../../bench/share/cases.js';
import { seededRandom } from '../../../online/replay/random.js';
import { scratchFolder } from '../../support/scratch.js';
import { serving } from '../../support/serving.js';

const network = { links: [{ from: 'A', to: 'D', mbps: 80 }] };
const r1 = { id: 'r1', from: 'A', to: 'D', bytes: 12e8 };

test('plans and shares, names the field at fault, and turns away a crowd', async () => {
  const home = scratchFolder();
  const { send } = await serving(home);
  const post = (route, body, signal) =>
    send(`/v1/${route}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
      signal,
    });

  const files = [{ name: 'f', bytes: 1e8, sources: ['A'] }];
  expect((await post('plan', { network, request: { destination: 'D', files } })).json.makespanSeconds).toBeCloseTo(10);
  const copying = { ...r1, source: `${home}/`, destination: join(home, 'copy') };
  const { json } = await post('share', { network, request: { requests: [copying] } });
  expect(json).toMatchObject({ slots: [{ rates: { r1: 80 } }, { startSeconds: 60 }], finishSeconds: { r1: 120 } });
  expect(existsSync(copying.destination)).toBe(false);

  const faults = [
    ['network.links.0.mbps', { network: { links: [{ from: 'A', to: 'D', mbps: -1 }] }, request: { requests: [r1] } }],
    ['network', { network: join(home, 'net.json'), request: { requests: [r1] } }],
    ['network', { request: { requests: [r1] } }],
    ['body', { network, request: { requests: [r1] }, execute: true }],
    ['request', { network, request: { requests: [{ ...r1, minMbps: 81 }] } }],
    ['request', { network, request: { requests: [{ ...r1, bytes: 1e17 }] } }],
  ];
  for (const [field, body] of faults)
    expect((await post('share', body)).json).toMatchObject({ statusCode: 400, field });
  expect(Object.keys((await send('/openapi.json')).json.paths)).toEqual(
    expect.arrayContaining(['/v1/plan', '/v1/share']),
  );

  const mesh = randomMesh(300, seededRandom(1));
  const slow = { network: mesh, request: { requests: randomRequests(mesh, 300, seededRandom(1)) } };
  const callers = new AbortController();
  const crowd = Array.from({ length: LIMITS.waitingSolves + 2 }, () => post('share', slow, callers.signal));
  expect((await Promise.race(crowd)).status).toBe(503);
  expect((await send('/healthz')).status).toBe(200);
  callers.abort();
  await Promise.allSettled(crowd);
  const status = async () => (await post('share', { network, request: { requests: [r1] } })).status;
  await expect.poll(status, { timeout: 60_000 }).toBe(200);
}, 120_000);
