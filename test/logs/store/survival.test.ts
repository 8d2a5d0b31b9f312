import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { ingest } from '../../../logs/ingest.js';
import { compactStore } from '../../../logs/store/compact.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { scratchFolder } from '../../support/scratch.js';
import { startActor } from '../support/child.js';
import { finishedCopy, logFile, logOfRates, range, storedRates, storedRecords } from '../support/logs.js';
import { recordAt } from '../support/record.js';
import { gridFtpText, runOf } from '../support/server-logs.js';

/** Kills an action before its first change to the disk, then before its second, and so on until it gets through. */
async function killAtEveryStep({ prepare, action, check }) {
  for (let step = 1; ; step++) {
    const home = scratchFolder();
    await prepare(home);
    const { signal, exitCode } = await startActor(action(home), { KILL_AT_STEP: String(step) });
    await check(home);
    if (signal === 'SIGKILL') continue;
    expect(exitCode).toBe(0);
    return step - 1;
  }
}

it('holds all of an ingest or none, wherever it is killed', async () => {
  const log = logOfRates([2, 3, 3]);
  const seen = new Set();
  await killAtEveryStep({
    prepare: (home) => ingest([logOfRates([1])], { home }),
    action: (home) => ['ingest', home, log],
    async check(home) {
      seen.add(String(await storedRates(home)));
      await ingest([log], { home });
      expect(await storedRates(home)).toEqual([1, 2, 3, 3]);
    },
  });
  expect([...seen]).toEqual(['1', '1,2,3,3']);
});

it('holds a running transfer once, wherever the ingest that extends it is killed', async () => {
  const files = runOf({ files: 30 });
  const [first, rest] = [files.slice(0, 10), files.slice(10)].map((some) => logFile(gridFtpText(some)));
  const sizes = async (home) => (await storedRecords(home)).map((record) => record.files);
  const seen = new Set();
  await killAtEveryStep({
    prepare: (home) => ingest([first], { home }),
    action: (home) => ['ingest', home, rest],
    async check(home) {
      seen.add(String(await sizes(home)));
      await ingest([rest], { home });
      expect(await sizes(home)).toEqual([30]);
    },
  });
  expect([...seen]).toEqual(['10', '30']);
});

it('recovers from a kill in the middle of writing a segment', async () => {
  const home = scratchFolder();
  const log = logOfRates(range(1, 50_000));
  const child = startActor(['ingest', home, log]);
  while (child.exitCode === null && !existsSync(join(layoutOf(home).drafts, 'segment.parquet'))) await nextTurn();
  child.kill('SIGKILL');
  await child;
  await ingest([log], { home });
  expect((await storedRates(home)).length).toBe(50_000);
  expect(readdirSync(join(home, 'records'))).toEqual(['bookmarks.json', 'segments']);
});

it('holds each record once, wherever a compaction is killed', async () => {
  const kills = await killAtEveryStep({
    prepare: (home) => finishedCopy(home, [recordAt(1), recordAt(2)]),
    action: (home) => ['compact', home],
    async check(home) {
      expect(await storedRates(home)).toEqual([1, 2]);
      await finishedCopy(home, [recordAt(3)]);
      await compactStore(home);
      expect(await storedRates(home)).toEqual([1, 2, 3]);
      expect(readdirSync(layoutOf(home).batchLogs).filter((name) => name.endsWith('.jsonl'))).toEqual([]);
    },
  });
  expect(kills).toBeGreaterThan(10);
});

it('never shows a record twice or drops one while copies, ingests and compactions overlap', async () => {
  const home = scratchFolder();
  const log = logOfRates(range(201, 1000));
  const writers = [
    ['ingest', home, log],
    ['ingest', home, log],
    ['copies', home, 1, 20, 5],
    ['copies', home, 101, 4, 25],
  ];
  let writing = true;
  const written = Promise.all(writers.map((args) => startActor(args))).finally(() => {
    writing = false;
  });
  async function keepCompacting() {
    while (writing) await compactStore(home);
  }
  async function keepReading() {
    let earlier = [];
    while (writing) {
      const rates = await storedRates(home);
      const distinct = new Set(rates);
      expect(distinct.size).toBe(rates.length);
      expect(earlier.filter((rate) => !distinct.has(rate))).toEqual([]);
      earlier = rates;
    }
  }
  const [results] = await Promise.all([written, keepCompacting(), keepReading()]);
  expect(results.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0, 0]);
  expect(
    results
      .slice(0, 2)
      .map(({ stdout }) => JSON.parse(stdout).added)
      .sort(),
  ).toEqual([0, 1000]);
  expect((await storedRates(home)).sort((a, b) => a - b)).toEqual(range(1, 1200));
});
