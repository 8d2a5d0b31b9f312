/*
 * Remakes docs/charts/report.png: the view of a path, on the sweep that the WAN lab measured. Needs chromium on PATH.
 * Usage: npm run build && npx tsx bench/report/picture.ts
 */
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { writeReport } from '../../agent/report/write.js';
import { analyze, ingest } from '../../index.js';
import { inScratch } from '../support/measure.js';
import { drawCharts, openPage, startBrowser } from './browser.js';

const WIDTH = 1180;
const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

await inScratch(async (home) => {
  await ingest([fromHere('../lab/sweep.csv')], { home });
  await analyze({ home });
  const { out } = await writeReport({ home, out: join(home, 'report.html') });
  const browser = await startBrowser();
  try {
    const { page, troubles } = await openPage(browser, pathToFileURL(out).href, {
      viewport: { width: WIDTH, height: 1600 },
    });
    await page.locator('#paths a').click();
    await drawCharts(page);
    await page.evaluate('scrollTo(0, 0)');
    const { y = 0, height = 0 } = (await page.locator('.surfaces').boundingBox()) ?? {};
    if (troubles.length > 0) throw new Error(troubles.join('\n'));
    const clip = { x: 0, y: 0, width: WIDTH, height: y + height + 20 };
    await page.screenshot({ path: fromHere('../../docs/charts/report.png'), clip });
  } finally {
    await browser.close();
  }
});
