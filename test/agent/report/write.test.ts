import { cpSync, existsSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { renderReport } from '../../../agent/report/render.js';
import { writeReport } from '../../../agent/report/write.js';
import { xfertune } from '../../../bench/support/command.js';
import { InputError } from '../../../index.js';
import { scratchFolder } from '../../support/scratch.js';
import { SWEEP, store, transfers } from './homes.js';

it('says what to do next when there is nothing to show', async () => {
  const home = join(scratchFolder(), 'home');
  expect(await renderReport({ home })).toMatch(/No transfers to report on yet.*xfertune ingest/s);
  expect(existsSync(home)).toBe(false);
  mkdirSync(home);
  await store(home, transfers('a', SWEEP));
  expect(await renderReport({ home })).toMatch(/72 records to analyse.*xfertune analyze/s);
});

it('reports on a version 1 home from the command line', async () => {
  const home = scratchFolder();
  cpSync(new URL('../../fixtures/home-v1', import.meta.url), home, { recursive: true });
  const out = join(home, 'new', 'report.html');
  const { stdout } = await xfertune(['report', '--out', out, '--home', home, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ out, copies: 0, bytes: readFileSync(out).length });
  expect(readFileSync(out, 'utf8')).toContain('<bdi>dtn1.example.org</bdi>');
});

it('replaces the file by rename, and keeps it when the home is damaged', async () => {
  const [home, folder] = [scratchFolder(), scratchFolder()];
  const [out, held] = [join(folder, 'report.html'), join(folder, 'held')];
  writeFileSync(out, 'yesterday');
  linkSync(out, held);
  await writeReport({ home, out });
  expect(readFileSync(held, 'utf8')).toBe('yesterday');
  writeFileSync(join(home, 'knowledge.json'), '{');
  await expect(writeReport({ home, out })).rejects.toThrow(/knowledge.json is damaged/);
  expect(readFileSync(out, 'utf8')).toMatch(/<\/html>\n$/);
  expect(readdirSync(folder)).toEqual(['held', 'report.html']);
});

it('refuses to write over a log or a folder, or under a file', async () => {
  const home = scratchFolder();
  const log = join(home, 'transfers.csv');
  writeFileSync(log, 'precious');
  const { exitCode, stderr } = await xfertune(['report', '--out', log, '--home', home]);
  expect([exitCode, stderr, readFileSync(log, 'utf8')]).toEqual([2, expect.stringContaining('--out'), 'precious']);
  await expect(writeReport({ home, out: home })).rejects.toThrow(InputError);
  await expect(writeReport({ home, out: join(log, 'report.html') })).rejects.toThrow(InputError);
});
