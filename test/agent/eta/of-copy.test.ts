import { readdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { eta } from '../../../agent/eta/eta.js';
import { xfertune } from '../../../bench/support/command.js';
import { filesOf } from '../../../bench/support/dataset.js';
import { copy } from '../../../index.js';
import { workspace } from '../../support/copying.js';

const MBPS = 1;

/** A copy in another process that would take 80 s, once it has a rate of its own. */
async function startCopy() {
  const space = workspace(filesOf(100, 100_000));
  const ends = { source: `${space.source}/`, destination: space.destination, home: space.home };
  const running = xfertune(['copy', ends.source, ends.destination, '--home', ends.home, '--max-mbps', String(MBPS)]);
  onTestFinished(() => void running.kill('SIGKILL'));
  await vi.waitFor(async () => expect((await eta(ends)).model).toBe('running'), { timeout: 30_000 });
  return {
    ends,
    running,
    statusFile: () =>
      join(
        ends.home,
        'copies',
        readdirSync(join(ends.home, 'copies')).find((name) => name.endsWith('.status.json')),
      ),
  };
}

it('gives the time left of a copy while it runs and after Ctrl-C, and none once it is whole', async () => {
  const { ends, running } = await startCopy();
  const live = await eta({ ...ends, source: hostname().toUpperCase(), destination: hostname() });
  expect(live.reason).toContain('The copy is running.');
  expect(live.seconds).toBeGreaterThan(40);
  await expect(eta({ ...ends, destination: `${ends.destination}2` })).rejects.toThrow('no copy from that source');

  running.kill('SIGINT');
  await running;
  const stopped = await eta(ends);
  expect(stopped.reason).toMatch(/stopped .* ago.*from when it goes on/);
  expect(stopped.lowSeconds).toBeLessThan(80);
  expect(stopped.highSeconds).toBeGreaterThan(60);

  const seen = [];
  await copy({ ...ends, maxMbps: 60, onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1).secondsLeft).toBeLessThan(20);
  expect(readdirSync(join(ends.home, 'copies'))).toEqual([]);
});

it('sees that a killed copy no longer runs, and reads neither a torn status nor a newer one', async () => {
  const { ends, running, statusFile } = await startCopy();
  running.kill('SIGKILL');
  await running;
  expect((await eta(ends)).reason).toContain('The copy stopped');
  writeFileSync(statusFile(), '{"version":1,"at":');
  await expect(eta(ends)).rejects.toThrow('no copy from that source');
  writeFileSync(statusFile(), '{"version":2}');
  await expect(eta(ends)).rejects.toThrow('from a newer xfertune');
});
