import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { interfaceRate } from '../../../agent/forecast/sensors/interface-rate.js';
import { pathRate } from '../../../agent/forecast/sensors/path-rate.js';
import { Ticks } from '../../../agent/forecast/sensors/ticks.js';
import { ingest } from '../../../logs/ingest.js';
import { scratchFolder } from '../../support/scratch.js';

function stoppedClock() {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  return (ms) => now.mockReturnValue(ms);
}

it('does not let lateness add up, and counts the ticks that it misses', () => {
  const setClock = stoppedClock();
  const ticks = new Ticks(100);
  setClock(130);
  expect([ticks.take(), ticks.msToNext]).toEqual([0, 70]);
  setClock(450);
  expect([ticks.take(), ticks.msToNext]).toEqual([2, 50]);
});

it("gives an interface's rate, and none across a reset", () => {
  const setClock = stoppedClock();
  const file = join(scratchFolder(), 'dev');
  const count = (bytes) => writeFileSync(file, `Inter-| Receive\n  eth0:${bytes} 0 0 0 0 0 0 0 ${2 * bytes} 0\n`);
  count(1e6);
  const readers = ['in', 'out', 'both'].map((direction) => interfaceRate('eth0', direction, file));
  count(2e6);
  setClock(2000);
  expect(readers.map((read) => read())).toEqual([4, 8, 12]);
  count(5);
  expect(readers[0]()).toBeNull();
  expect(() => interfaceRate('eth1', 'in', file)).toThrow('This host has eth0');
});

it("gives the mean of a path's new records, once", async () => {
  const [home, log] = [scratchFolder(), join(scratchFolder(), 'log.csv')];
  const read = await pathRate('gsiftp://A.example.org/data/', 'b', home);
  const now = new Date().toISOString();
  const rows = [`${now},b,100`, `${now},B,300`, `${now},c,900`, '2020-01-01T00:00:00Z,b,900'];
  writeFileSync(
    log,
    `source,start,destination,throughput_mbps\n${rows.map((row) => `a.example.org,${row}\n`).join('')}`,
  );
  await ingest([log], { home });
  expect([await read(), await read()]).toEqual([200, null]);
}, 60_000);
