// What learning and asking cost on real logs. Usage: npx tsx bench/overhead.ts [XSEDE_FOLDER]. Needs GNU time.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { costOf, printCallCost, printCommandCost } from './support/cost.js';
import { inScratch } from './support/measure.js';

const folder = process.argv[2] ?? '../shared/data/xsede';
const path = { source: 'Stampede', destination: 'Gordon' };

await inScratch(async (home) => {
  await costOf('ingest', ['ingest', ...readdirSync(folder).map((name) => join(folder, name)), '--home', home]);
  await costOf('analyze', ['analyze', '--home', home]);
  await printCommandCost(home, path);
  await printCallCost('known path', home, [path]);
});
