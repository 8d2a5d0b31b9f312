import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Lanes } from '../../../../agent/drivers/rclone/lanes.js';

async function crowd(lanes, calls) {
  const [busy, used] = [new Set(), new Set()];
  const call = async (lane) => {
    expect(busy.has(lane)).toBe(false);
    for (const set of [busy, used]) set.add(lane);
    await sleep(5);
    busy.delete(lane);
  };
  await Promise.all(Array.from({ length: calls }, () => lanes.run(call)));
  return used.size;
}

it('opens lanes a few at a time, and gives each to one call at a time', async () => {
  let [opening, peak] = [0, 0];
  const lanes = new Lanes('first', async (serial) => {
    peak = Math.max(peak, ++opening);
    await sleep(2);
    opening--;
    return `lane ${serial}`;
  });
  expect(await crowd(lanes, 100)).toBeGreaterThan(6);
  expect(peak).toBe(6);
});

it('carries on with the lanes it has when the server refuses more', async () => {
  let logins = 0;
  const lanes = new Lanes('first', () => Promise.reject(new Error(`refused ${logins++}`)));
  expect(await crowd(lanes, 20)).toBe(1);
  expect(logins).toBe(6);
});
