import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { Journal, journalPath, keyOf, sealOf } from '../../agent/copy/journal/journal.js';
import { xfertune } from '../../bench/support/command.js';
import { filesOf, snapshot } from '../../bench/support/dataset.js';
import { secondsOf } from '../../bench/support/measure.js';
import { analyze, ingest, loadKnowledge, recommend } from '../../index.js';
import { workspace } from '../support/copying.js';
import { jobsOf } from './copy/jobs.js';

const SWEEP = fileURLToPath(new URL('../../bench/lab/sweep.csv', import.meta.url));

function homeOfVersion1(tree) {
  const space = workspace(tree);
  cpSync(fileURLToPath(new URL('../fixtures/home-v1', import.meta.url)), space.home, { recursive: true });
  return space;
}

it('recommends from the knowledge of a version 1 home', async () => {
  const knowledge = await loadKnowledge(homeOfVersion1().home);
  const query = { source: 'dtn1.example.org', destination: 'dtn2.example.net', tool: 'http', files: 100, bytes: 1e9 };
  expect(recommend(knowledge, query).basis).toBe('history');
});

it('finds the progress of a copy, and its staging file, in a version 1 home', async () => {
  const [small, large] = jobsOf([10, 300]);
  const journal = await Journal.open(journalPath(homeOfVersion1().home, ['ftp://a/', 'ftp://b/']), expect.unreachable);
  await journal.close({ finished: false });
  expect(journal.pasts.get(keyOf(small))).toBe(sealOf(small, small));
  expect(journal.pasts.get(keyOf(large))).toMatchObject({ size: 300, stored: [{ offset: 0, length: 100 }] });
  expect(journal.stagingOf(large)).toBe('ftp://user:secret@b/.xfertune-953018df-46395328b6554eb132a0.part');
});

it('keeps its records and a whole knowledge file wherever analyze is killed', async () => {
  const { home } = homeOfVersion1();
  await ingest([SWEEP], { home });
  const spare = join(home, '../spare');
  cpSync(home, spare, { recursive: true });
  const seconds = await secondsOf(() => xfertune(['analyze', '--home', spare]));
  for (let share = 0.2; share < 1.1; share += 0.1) {
    const running = xfertune(['analyze', '--home', home]);
    await sleep(1000 * seconds * share);
    running.kill('SIGKILL');
    await running;
    expect([5, 311]).toContain((await loadKnowledge(home)).records);
  }
  expect((await analyze({ home })).records).toBe(311);
});

it('lets copy, ingest and analyze run at once', async () => {
  const { source, destination, home } = homeOfVersion1(filesOf(200, 10_000));
  const commands = [['copy', `${source}/`, destination], ['ingest', SWEEP], ['analyze'], ['analyze']];
  const results = await Promise.all(commands.map((args) => xfertune([...args, '--home', home])));
  expect(results.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0, 0]);
  expect(snapshot(destination)).toEqual(snapshot(source));
  expect((await analyze({ home })).records).toBeGreaterThan(311);
});
