/*
 * What a report of generated logs costs to write and to use. Needs GNU time, and chromium on PATH.
 * Usage: npm run build && npx tsx bench/report/scale.ts [RECORDS] [PATHS]
 */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generatePaths } from '../scale/network.js';
import { writeLog } from '../scale/write-log.js';
import { succeed } from '../support/command.js';
import { costOf } from '../support/cost.js';
import { inScratch } from '../support/measure.js';
import { openPage, startBrowser } from './browser.js';

const DAYS = 100;
const [records = 100_000, paths = 200] = process.argv.slice(2).map(Number);

await inScratch(async (home) => {
  const traffic = { paths: generatePaths(paths, 1), recordsPerDay: records / DAYS, seed: 1 };
  await succeed(['ingest', writeLog(join(home, 'log.csv'), traffic, 0, DAYS), '--home', home]);
  await costOf('analyze', ['analyze', '--home', home]);
  const out = join(home, 'report.html');
  console.log((await costOf('report', ['report', '--out', out, '--home', home])).stdout);

  const browser = await startBrowser();
  try {
    const { page, troubles } = await openPage(browser, pathToFileURL(out).href);
    console.log(
      'loaded in ms:',
      await page.evaluate("Math.round(performance.getEntriesByType('navigation')[0].duration)"),
    );
    const clicked = performance.now();
    await page.locator('#paths a').first().click();
    await page.locator('.map .canvas').scrollIntoViewIfNeeded();
    await page.locator('.map svg').waitFor();
    console.log('from a click to the heat map in ms:', Math.round(performance.now() - clicked), troubles);
  } finally {
    await browser.close();
  }
});
