import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { saveTrace } from '../../../agent/copy/trace/save-trace.js';
import { writeReport } from '../../../agent/report/write.js';
import { drawCharts, openPage, startBrowser } from '../../../bench/report/browser.js';
import { ingest } from '../../../index.js';
import { describeWith } from '../../support/requirements.js';
import { aTrace, learn, repeated, SWEEP, transfers } from './homes.js';

const ODD = `</script><!--<img src=x id=odd>"'&amp;`;
const LAB = fileURLToPath(new URL('../../../bench/lab/sweep.csv', import.meta.url));

describeWith(['chromium'], 'the report in Chromium', () => {
  let [browser, home, url] = [];

  beforeAll(async () => {
    home = mkdtempSync(join(tmpdir(), 'xfertune-test-'));
    await ingest([LAB], { home });
    await learn(home, [
      ...transfers('swept', [...SWEEP, ...repeated(100, [[1, 1]])]),
      ...transfers(ODD, SWEEP),
      ...transfers('once', [[1, 1]], { files: null, bytes: null, pp: null }),
      ...transfers('bare', repeated(5, [[null, null]])),
    ]);
    const decisions = [{ atSeconds: 0, cc: 1, p: 1, pp: 0, reason: ODD }];
    await saveTrace(aTrace(1), home);
    await saveTrace(aTrace(2, { routes: [{ source: ODD, destination: 'archive', tool: null }], decisions }), home);
    await saveTrace(aTrace(3, { outcome: 'failed', failed: 1, seconds: 0, bytes: 0, marks: [], decisions: [] }), home);
    url = pathToFileURL((await writeReport({ home, out: join(home, 'report.html') })).out).href;
    browser = await startBrowser();
  }, 300_000);

  afterAll(async () => {
    await browser?.close();
    rmSync(home, { recursive: true, force: true });
  });

  /** Every test also demands a silent console, and no request. */
  async function open(options = {}, name = '') {
    const { page, troubles } = await openPage(browser, url, { offline: true, ...options });
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    if (name) await page.locator('#paths a', { hasText: name }).click();
    return page;
  }
  const shown = (page) => page.locator('#paths tbody tr:visible bdi:first-child').allTextContents();

  it('draws every view on a phone in the dark, within its width', async () => {
    const page = await open({ viewport: { width: 360, height: 4000 }, colorScheme: 'dark' });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await width()).toBe(360);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(16, 20, 27)');
    const links = await page.locator('.rows a').all();
    expect(links).toHaveLength(8);
    for (const link of links) {
      await link.click();
      expect(await drawCharts(page)).toBeGreaterThan(0);
      expect(await page.locator('#view').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
      expect(await width()).toBe(360);
      await page.goBack();
    }
  });

  it('charts the backtest, with a name on every line and tick', async () => {
    const page = await open({ viewport: { width: 360, height: 4000 } });
    await page.locator('a[href="#eta"]').click();
    expect(await drawCharts(page)).toBe(2);
    expect(await page.locator('#view').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
    expect(await page.locator('[aria-label=text] text').allTextContents()).toEqual(
      expect.arrayContaining(['xfertune', 'κ', 'β (bound)']),
    );
    expect(await page.locator('[aria-label$="tick label"] text').allTextContents()).not.toContain('');
  });

  it('draws a chart only when it is shown, and marks the setting that the table gives', async () => {
    const page = await open({ viewport: { width: 1200, height: 700 } }, 'swept');
    await page.locator('.map svg').waitFor();
    expect(await page.locator('.canvas').last().locator('svg').count()).toBe(0);
    expect(await page.locator('#view .setting').textContent()).toContain('cc 8 p 1 pp 0');
    await page.locator('.map [aria-label=best]').hover({ force: true });
    expect(await page.locator('.map [aria-label=tip] text').textContent()).toMatch(/cc\s8, p\s1, pp\s0/);
  });

  it('gives the rate of a copy in Mbps, with its decisions', async () => {
    const page = await open();
    await page.locator('#copies a').last().click();
    await page.locator('summary').click();
    await page.locator('.numbers table').waitFor();
    expect(await page.locator('.numbers td:last-child').allTextContents()).toEqual(['100', '100', '200', '200']);
    await drawCharts(page);
    expect(await page.locator('svg [aria-label=text] text').allTextContents()).toEqual(['1', '2']);
  });

  it('keeps names as text', async () => {
    const page = await open({}, ODD);
    await drawCharts(page);
    expect(await page.locator('#view h1').textContent()).toBe(`${ODD} → archive`);
    expect(await page.locator('.decisions li > :last-child').textContent()).toBe(ODD);
    expect(await page.locator('#odd, img').count()).toBe(0);
  });

  it('is searched, sorted, opened and explored by keyboard', async () => {
    const page = await open();
    const { keyboard } = page;
    await page.getByRole('button', { name: 'Transfers' }).press('Enter');
    expect(await shown(page)).toEqual(['src.test', 'swept', ODD, 'bare', 'once']);
    await keyboard.type('/SRC dst');
    expect(await shown(page)).toEqual(['src.test']);
    for (let step = 0; step < 6; step++) await keyboard.press('Tab');
    await keyboard.press('Enter');
    const before = await page.locator('.surfaces .facts').textContent();
    await keyboard.press('Tab');
    await keyboard.press('ArrowLeft');
    expect([before, await page.locator('.surfaces .facts').textContent()]).toEqual([
      expect.stringContaining('144 transfers'),
      expect.stringContaining('72 transfers'),
    ]);
    await page.goBack();
    await expect
      .poll(() => page.evaluate(() => document.activeElement.textContent), { timeout: 60_000 })
      .toBe('src.test → dst.test');
  });

  it('gives the advice without JavaScript', async () => {
    const page = await open({ javaScriptEnabled: false });
    expect(await page.locator('#paths tbody tr').first().innerText()).toMatch(/swept.*cc 8.*[78]\.\d×.*High/s);
  });

  it('runs no script but its own', async () => {
    const { page, troubles } = await openPage(browser, url);
    await page.evaluate(() => {
      const script = document.createElement('script');
      script.append('window.ran = true');
      document.body.append(script);
    });
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
    expect(troubles).not.toEqual([]);
  });
});
