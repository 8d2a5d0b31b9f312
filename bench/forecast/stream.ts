// The rate and the latency of the built server's stream to a subscriber on loopback.
import { mkdtemp, rm } from 'node:fs/promises';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { seededRandom } from '../../online/replay/random.js';
import { startServer } from '../serve/server.js';
import { subscribe } from './subscriber.js';

const MODEL = { model: 'AR(16)', reportEvery: 1000 };
const SENSORS = [{ sensor: 'load' }, { sensor: 'interface', name: 'lo' }];
const BATCH = 10_000;
const SECONDS = 3;

const home = await mkdtemp(join(tmpdir(), 'xfertune-stream-'));
const server = await startServer(home);
try {
  for (const steps of [1, 30]) console.log(`${steps} ahead: ${(await rate(steps)).toFixed(0)} predictions a second`);
  for (const sensor of SENSORS) {
    for (const steps of [1, 30]) console.log(`${sensor.sensor}, ${steps} ahead: ${await latency(sensor, steps)}`);
  }
  console.log(`Load average ${loadavg()[0]}`);
} finally {
  server.process.kill();
  await server.process;
  await rm(home, { recursive: true });
}

/** Posts simulated values, and counts the lines of predictions that the subscriber has parsed. */
async function rate(steps: number): Promise<number> {
  const { next, post, leave } = await subscribe(server.url, { sensor: 'posted', steps, ...MODEL });
  const random = seededRandom(1);
  let value = 0;
  const batch = Array.from({ length: BATCH }, () => {
    value = 0.8 * value + random();
    return value;
  }).join('\n');
  const start = performance.now();
  let predictions = 0;
  while (performance.now() - start < SECONDS * 1000) {
    const { ok, status } = await post(batch);
    if (!ok) throw new Error(`A post was answered with ${status}`);
    for (let left = BATCH; left > 0; ) {
      const message = await next();
      if ('value' in message) left--;
      if (message.predictions) predictions++;
    }
  }
  leave();
  return predictions / ((performance.now() - start) / 1000);
}

/** At 100 a second, from just before the sensor is read to when the subscriber has parsed the predictions. */
async function latency(sensor: object, steps: number): Promise<string> {
  const options = { ...sensor, everySeconds: 0.01, steps, ...MODEL };
  const { next, leave } = await subscribe(server.url, options);
  const delays: number[] = [];
  while (delays.length < 100 * SECONDS) {
    const { time, predictions } = await next();
    const now = performance.timeOrigin + performance.now();
    if (predictions) delays.push(now - Date.parse(time) - Number(time.slice(-4, -1)) / 1000);
  }
  leave();
  delays.sort((a, b) => a - b);
  const at = (share: number) => delays[Math.floor(share * delays.length)]?.toFixed(2);
  return `median ${at(0.5)} ms, p99 ${at(0.99)} ms`;
}
