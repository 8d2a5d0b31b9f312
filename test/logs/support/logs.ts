import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exportRecords } from '../../../logs/export.js';
import { loadLog } from '../../../logs/read-log.js';
import { openBatchLog } from '../../../logs/store/batch-log.js';
import { readRecords } from '../../../logs/store/read.js';
import { scratchFolder } from '../../support/scratch.js';

export const fixture = (name) => fileURLToPath(new URL(`../../fixtures/logs/${name}`, import.meta.url));

export const fixtureText = (name) => readFileSync(fixture(name), 'utf8');

export function logFile(content) {
  const path = join(scratchFolder(), 'transfers.log');
  writeFileSync(path, content);
  return path;
}

export const load = (content, options?) => loadLog(logFile(content), options);

export async function storedRecords(home) {
  const records = [];
  for await (const chunk of readRecords(home)) records.push(...chunk);
  return records;
}

export const storedRates = async (home) => (await storedRecords(home)).map((record) => record.throughputMbps);

export async function exported(home) {
  let text = '';
  for await (const piece of exportRecords({ home })) text += piece;
  return text;
}

export async function finishedCopy(home, records) {
  const log = openBatchLog(home);
  for (const record of records) await log.append(record);
  await log.close();
}

/** A log of undated rows that differ only in their rates. */
export const logOfRates = (rates) =>
  logFile(`source,destination,throughput_mbps\n${rates.map((rate) => `a,b,${rate}\n`).join('')}`);

export const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);
