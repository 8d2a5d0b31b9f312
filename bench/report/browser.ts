import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

/** Chromium otherwise calls its maker at every start. */
const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

export function startBrowser(): Promise<Browser> {
  const places = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = places.find(existsSync);
  if (!executablePath) throw new Error('chromium is not on PATH');
  return chromium.launch({ executablePath, args: QUIET });
}

export interface OpenPage {
  page: Page;
  /** What the console said, what was thrown, and every request but the page's own. A sound report leaves it empty. */
  troubles: string[];
}

export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<OpenPage> {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(120_000);
  const troubles: string[] = [];
  page.on('console', (message) => troubles.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => troubles.push(`thrown: ${error.message}`));
  page.on('request', (request) => {
    if (request.url() !== url.split('#')[0]) troubles.push(`request: ${request.url()}`);
  });
  await page.goto(url);
  return { page, troubles };
}

/** Scrolls through the charts, since each is drawn only when it is shown. Gives their number. */
export async function drawCharts(page: Page): Promise<number> {
  await page.locator('#view h1').waitFor();
  const canvases = await page.locator('.canvas').all();
  for (const canvas of canvases) {
    await canvas.scrollIntoViewIfNeeded();
    await canvas.locator('svg').waitFor();
  }
  return canvases.length;
}
