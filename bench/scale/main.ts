/*
 * What 100 days of generated logs cost to learn from, and then each further day. Needs GNU time and `npm run build`.
 * Usage: npx tsx bench/scale/main.ts [RECORDS] [PATHS]
 */
import { join } from 'node:path';
import { loadKnowledge } from '../../index.js';
import { costOf, printCallCost, printCommandCost } from '../support/cost.js';
import { inScratch } from '../support/measure.js';
import { generatePaths } from './network.js';
import { ask, quality } from './score.js';
import { writeLog } from './write-log.js';

const DAYS = 100;
const NIGHTS = 3;
const [records = 1_000_000, pathCount = 200] = process.argv.slice(2).map(Number);
const paths = generatePaths(pathCount, 1);
const traffic = { paths, recordsPerDay: records / DAYS, seed: 1 };
console.log(`${records} generated records on ${pathCount} paths`);

await inScratch(async (folder) => {
  const home = join(folder, 'home');
  const learn = async (label: string, first: number, end: number) => {
    const log = writeLog(join(folder, `${first}.csv`), traffic, first, end);
    const ingested = await costOf(`${label}, ingest`, ['ingest', log, '--home', home]);
    const analysed = await costOf(`${label}, analyze`, ['analyze', '--json', '--home', home]);
    const { records, recordsRead, clusters } = JSON.parse(analysed.stdout);
    console.log({ records, recordsRead, clusters });
    return ingested.seconds + analysed.seconds;
  };
  const whole = await learn('all', 0, DAYS);
  console.log(`all: ${whole.toFixed(1)} s`);
  // Nights differ in how many surfaces are due a fit, and in how many routes are learnt afresh.
  for (let day = DAYS; day < DAYS + NIGHTS; day++) {
    const nightly = await learn(`day ${day + 1}`, day, day + 1);
    console.log(`day ${day + 1}: ${nightly.toFixed(1)} s, ${(nightly / whole).toFixed(3)} of all`);
  }
  console.log('share of the true best throughput:', quality(ask(await loadKnowledge(home), paths)));

  const known = paths.map(({ source, destination }) => ({ source, destination }));
  const unknown = paths.map(({ destination, bandwidthMbps, rttMs }) => ({
    source: 'new',
    destination,
    bandwidthMbps,
    rttMs,
  }));
  for (const path of known.slice(0, 1)) await printCommandCost(home, path);
  await printCallCost('known path', home, known);
  await printCallCost('unknown path', home, unknown);
});
