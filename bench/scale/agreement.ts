/*
 * How far nightly analyses drift from a full one, on generated logs: 100 days at once, then one day at a time.
 * Usage: npx tsx bench/scale/agreement.ts [PATHS] [NIGHTS]
 */
import { join } from 'node:path';
import { analyze, ingest, loadKnowledge } from '../../index.js';
import { inScratch } from '../support/measure.js';
import { generatePaths } from './network.js';
import { ask, disagreement, quality } from './score.js';
import { writeLog } from './write-log.js';

const DAYS = 100;
const [pathCount = 20, nights = 20] = process.argv.slice(2).map(Number);
const paths = generatePaths(pathCount, 1);
const traffic = { paths, recordsPerDay: 50 * pathCount, seed: 1 };

await inScratch(async (home) => {
  const learn = async (first: number, end: number) => {
    await ingest([writeLog(join(home, `${first}.csv`), traffic, first, end)], { home });
    return analyze({ home });
  };
  await learn(0, DAYS);
  let readShare = 0;
  for (let day = DAYS; day < DAYS + nights; day++) {
    const { records, recordsRead } = await learn(day, day + 1);
    readShare += recordsRead / records / nights;
  }
  const nightly = ask(await loadKnowledge(home), paths);
  await analyze({ home, full: true });
  const full = ask(await loadKnowledge(home), paths);
  console.log({ readShare, ...disagreement(nightly, full), nightly: quality(nightly), full: quality(full) });
});
