import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generatePaths } from '../../bench/scale/network.js';
import { ask, disagreement, quality } from '../../bench/scale/score.js';
import { writeLog } from '../../bench/scale/write-log.js';
import { saveAliases } from '../../logs/aliases.js';
import { ingest } from '../../logs/ingest.js';
import { statePath } from '../../offline/additive/state-file.js';
import { analyze } from '../../offline/analyze.js';
import { knowledgePath, loadKnowledge } from '../../offline/knowledge-file.js';
import { recommend } from '../../online/recommend.js';
import { scratchFolder } from '../support/scratch.js';
import { LAB_SWEEP, queryFor } from './histories.js';

it('finds nothing in a home that does not exist', async () => {
  expect(await analyze({ home: join(scratchFolder(), 'new') })).toMatchObject({ records: 0, clusters: 0 });
});

it('learns from the stored records and saves what recommend needs', async () => {
  const home = scratchFolder();
  await ingest([LAB_SWEEP], { home });
  expect(await analyze({ home })).toMatchObject({ records: 306, clusters: 3, unusedRecords: 0 });
  const query = queryFor(32_768, { source: 'src.test', destination: 'dst.test' });
  expect(recommend(await loadKnowledge(home), query)).toMatchObject({ cc: 32, p: 1, pp: 8, basis: 'history' });
});

const paths = generatePaths(3, 5);

/** Ingests some days of generated logs, and analyses. */
async function learnDays(home, first, end, options = {}) {
  const log = writeLog(join(home, `${first}.csv`), { paths, recordsPerDay: 150, seed: 5 }, first, end);
  await ingest([log], { home });
  return analyze({ home, ...options });
}

async function analysedSweep() {
  const home = scratchFolder();
  await ingest([LAB_SWEEP], { home });
  await analyze({ home });
  return { home, knowledge: readFileSync(knowledgePath(home), 'utf8') };
}

it('reads only the new records on most nights, and ends within the stated tolerance of a full analysis', async () => {
  const home = scratchFolder();
  await learnDays(home, 0, 60);
  const reads = [];
  for (let day = 60; day < 70; day++) reads.push((await learnDays(home, day, day + 1)).recordsRead);
  expect(reads.filter((read) => read === 150).length).toBeGreaterThan(5);

  const nightly = await loadKnowledge(home);
  expect(await analyze({ home, full: true })).toMatchObject({ records: nightly.records, recordsRead: 10_500 });
  const [added, full] = [ask(nightly, paths, 300), ask(await loadKnowledge(home), paths, 300)];
  const { predicted, achieved } = disagreement(added, full);
  expect(predicted.median).toBeLessThan(0.05);
  expect(predicted.p95).toBeLessThan(0.2);
  expect(achieved.p95).toBeLessThan(0.1);
  expect(quality(added).mean).toBeGreaterThan(0.95);
});

it('redoes the clusters of a path whose new records fit none, reading no other path', async () => {
  const { home } = await analysedSweep();
  await learnDays(home, 0, 2);
  const log = join(home, 'large.csv');
  writeFileSync(log, 'source,destination,files,bytes,cc,p,pp,throughput_mbps\nsrc.test,dst.test,4,4e10,4,4,0,180\n');
  await ingest([log], { home });
  const { recordsRead, details } = await analyze({ home });
  expect(recordsRead).toBe(1 + 307);
  expect(details).toContainEqual(expect.objectContaining({ source: 'src.test', fileBytes: 1e10 }));
});

it('reads nothing when nothing is new, and restores lost knowledge all the same', async () => {
  const { home, knowledge } = await analysedSweep();
  rmSync(knowledgePath(home));
  expect(await analyze({ home })).toMatchObject({ records: 306, recordsRead: 0 });
  expect(readFileSync(knowledgePath(home), 'utf8')).toBe(knowledge);
});

const edit = (change) => (path) => writeFileSync(path, change(readFileSync(path)));

it.each([
  ['is missing', rmSync],
  ['is empty', (path) => truncateSync(path, 0)],
  ['is cut short', (path) => truncateSync(path, 5000)],
  ['has a changed byte', edit((bytes) => bytes.with(5000, bytes[5000] ^ 1))],
  ['is of another version', edit((bytes) => bytes.with(bytes.indexOf('version ') + 8, '0'.charCodeAt(0)))],
])('rebuilds when its state %s', async (_, damage) => {
  const { home, knowledge } = await analysedSweep();
  damage(statePath(home));
  expect(await analyze({ home })).toMatchObject({ records: 306, recordsRead: 306 });
  expect(readFileSync(knowledgePath(home), 'utf8')).toBe(knowledge);
});

it('leaves the last knowledge in place when it fails, and loses no record by it', async () => {
  const { home, knowledge } = await analysedSweep();
  const onProgress = (step) => expect(step).not.toBe('Fitting surfaces');
  await expect(learnDays(home, 0, 1, { onProgress })).rejects.toThrow('Fitting surfaces');
  expect(readFileSync(knowledgePath(home), 'utf8')).toBe(knowledge);
  expect((await analyze({ home })).records).toBe(456);
});

it('finds a path under any name of its ends', async () => {
  const { home } = await analysedSweep();
  await saveAliases(home, new Map([['10.0.0.2', 'dst.test']]));
  await analyze({ home });
  const answerFor = async (destination) => recommend(await loadKnowledge(home), { source: 'src.test', destination });
  expect(await answerFor('10.0.0.2')).toEqual(await answerFor('dst.test'));
  expect((await answerFor('constructor')).basis).toBe('heuristic');
});
