import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { succeed } from '../../../bench/support/command.js';
import { drawCases } from '../../../online/forecast/compare/cases.js';
import { runCase } from '../../../online/forecast/compare/run-case.js';
import { summarize } from '../../../online/forecast/compare/summary.js';
import { scratchFolder } from '../../support/scratch.js';
import { autoregression } from './series.js';

it('gives in workers what one thread gives, and shows it as a table and a chart', async () => {
  const [file, chart] = ['series.txt', 'chart.svg'].map((name) => join(scratchFolder(), name));
  const values = autoregression(600);
  writeFileSync(file, values.join('\n'));
  const models = ['MEAN', 'AR(1)', 'AR(200)'];
  const args = ['compare-models', file, '--models', ...models, '--steps', '3', '--intervals', '6', '--workers', '2'];
  const alone = summarize(drawCases(600, { models, steps: 3, intervals: 6 }).map((each) => runCase(values, each)));
  expect(JSON.parse(await succeed([...args, '--json']))).toEqual({ models: alone });
  expect(await succeed([...args, '--chart', chart])).toMatch(/^AR\(1\) .*^MEAN .*^AR\(200\) was refused on 6/ms);
  const svg = readFileSync(chart, 'utf8');
  expect(svg.match(/<circle cx="[\d.]+"/g)).toHaveLength(6);
}, 60_000);
