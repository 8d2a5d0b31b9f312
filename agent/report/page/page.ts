import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { tag } from '../markup.js';
import type { Report } from '../model.js';
import { day, moment } from '../wording.js';
import { overview } from './overview.js';
import { dataBlock, toHtml } from './to-html.js';

/** The whole document. Its policy allows its own script and style, and no request of any kind. */
export async function pageOf(report: Report): Promise<string> {
  const { madeAt, paths, copies, backtest } = report;
  const views = [...paths, ...copies, ...(backtest ? [backtest] : [])];
  const [style, script] = await Promise.all([built('style.css'), views.length > 0 ? built('main.js') : '']);
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const head = [
    tag('meta', { charset: 'utf-8' }),
    tag('meta', { 'http-equiv': 'Content-Security-Policy', content: policy.join('; ') }),
    tag('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    tag('meta', { name: 'color-scheme', content: 'light dark' }),
    // Without an icon, a browser asks the server for one.
    tag('link', { rel: 'icon', href: 'data:,' }),
    tag('title', {}, `xfertune report, ${day(madeAt)}`),
  ];
  const body = [
    tag('header', { class: 'masthead' }, tag('b', {}, 'xfertune'), tag('span', {}, `Report of ${moment(madeAt)}`)),
    tag('main', {}, overview(report), tag('article', { id: 'view', hidden: '' })),
  ];
  return [
    '<!doctype html>',
    `<html lang="en"><head>${toHtml(head)}<style>${style}</style></head><body>${toHtml(body)}`,
    ...views.map(dataBlock),
    `<script>${script}</script></body></html>\n`,
  ].join('\n');
}

/** Found from the package's root, so that the source finds what `npm run build` made, too. */
function built(name: string): Promise<string> {
  const manifest = createRequire(import.meta.url).resolve('xfertune/package.json');
  return readFile(join(manifest, '../dist/agent/report/browser', name), 'utf8');
}

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
