// Gathers a little history over an emulated link, learns from it, and compares an untuned copy with a tuned one.
import { mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CopyResult } from '../../index.js';
import { succeed } from '../support/command.js';
import { assertSameTree, filesOf, writeTree } from '../support/dataset.js';
import { startSlowLink } from '../support/slow-link.js';
import { startFileServer } from './file-server.js';

const LINK = { rttMs: 40, mbps: 200, windowBytes: 2 ** 17 };
const FILE_BYTES = 2 ** 17;
const FILES = 200;
const HISTORY_CC = [1, 2, 4, 8, 16, 32];

const scratch = mkdtempSync(join(tmpdir(), 'xfertune-demo-'));
const served = join(scratch, 'served');
writeTree(served, filesOf(FILES, FILE_BYTES, 'data/'));
for (const cc of HISTORY_CC) writeTree(served, filesOf(Math.min(20 * cc, 200), FILE_BYTES, `history${cc}/`));
const server = await startFileServer(served);
const link = await startSlowLink((server.address() as AddressInfo).port, LINK);
const origin = `http://127.0.0.1:${link.port}`;
const run = (...args: string[]): Promise<string> => succeed([...args, '--home', join(scratch, 'home')]);

async function copyAndCheck(folder: string, ...flags: string[]): Promise<CopyResult> {
  const destination = mkdtempSync(join(scratch, 'copy-'));
  const result = JSON.parse(await run('copy', `${origin}/${folder}/`, `${destination}/`, '--json', ...flags));
  assertSameTree(join(served, folder), destination);
  return result;
}

const pinned = (cc: number, pp: number): string[] => ['--cc', String(cc), '--p', '1', '--pp', String(pp)];

function row(name: string, { seconds, throughputMbps, decisions }: CopyResult, slowest: number): string {
  const { cc, p, pp } = decisions.at(-1) ?? {};
  const figures = `${seconds.toFixed(1).padStart(5)} s ${throughputMbps.toFixed(0).padStart(5)} Mbps`;
  return `  ${name.padEnd(8)} ${`cc ${cc}, p ${p}, pp ${pp}`.padEnd(18)} ${figures}  ${'#'.repeat(Math.ceil((30 * seconds) / slowest))}`;
}

try {
  console.log(`An HTTP server on loopback, behind an emulated link of ${LINK.mbps} Mbps and ${LINK.rttMs} ms.\n`);
  console.log('1. Gathering history: xfertune copy, at a few pinned settings');
  for (const cc of HISTORY_CC) {
    for (const pp of [0, 4]) {
      const { throughputMbps } = await copyAndCheck(`history${cc}`, ...pinned(cc, pp));
      console.log(`  cc ${String(cc).padStart(2)}, pp ${pp}: ${throughputMbps.toFixed(0).padStart(4)} Mbps`);
    }
  }
  console.log(`\n2. xfertune analyze\n${await run('analyze')}`);
  const dataset = ['--files', String(FILES), '--bytes', String(FILES * FILE_BYTES)];
  console.log(`\n3. xfertune recommend\n${await run('recommend', `${origin}/data/`, `${scratch}/`, ...dataset)}`);

  console.log(`\n4. xfertune copy of ${FILES} files, untuned and then tuned`);
  const untuned = await copyAndCheck('data', ...pinned(1, 0));
  console.log(row('Untuned', untuned, untuned.seconds));
  const tuned = await copyAndCheck('data');
  console.log(row('Tuned', tuned, untuned.seconds));
  console.log(
    `\nTuned took 1/${(untuned.seconds / tuned.seconds).toFixed(1)} of the time. Every file matched its source's SHA-1.`,
  );
} finally {
  link.close();
  server.close();
  rmSync(scratch, { recursive: true, force: true });
}
