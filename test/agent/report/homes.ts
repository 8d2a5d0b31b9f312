import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze, ingest } from '../../../index.js';

const HOUR_MS = 3_600_000;

/** Made-up records of a path whose rate is 100 Mbps a file up to cc 8, give or take 2%, and no higher beyond. */
export function transfers(path, settings, { daysAgo = 0, ...overrides } = {}) {
  return settings.map(([cc, p], index) => ({
    start: new Date(Date.now() - (24 * daysAgo + settings.length - index) * HOUR_MS).toISOString(),
    ...{ source: path, destination: 'archive', files: 1000, bytes: 1e10, cc, p, pp: 0 },
    throughput_mbps: 100 * Math.min(cc ?? 1, 8) * (1 + 0.02 * Math.sin(index * index)),
    ...overrides,
  }));
}

export const repeated = (times, settings) => Array.from({ length: times }, () => settings).flat();

export const SWEEP = repeated(
  4,
  [1, 2, 4, 8, 16, 32].flatMap((cc) => [1, 2, 4].map((p) => [cc, p])),
);

export async function store(home, records) {
  const log = join(home, 'log.jsonl');
  writeFileSync(log, records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  await ingest([log], { home });
}

export async function learn(home, records) {
  await store(home, records);
  await analyze({ home });
  return home;
}

export const aTrace = (serial, overrides = {}) => ({
  version: 1,
  id: `20260101T000000000Z-${String(serial).padStart(8, '0')}`,
  start: Date.UTC(2026, 0, 1),
  routes: [{ source: 'swept', destination: 'archive', tool: null }],
  ...{ outcome: 'done', seconds: 4, files: 10, bytes: 75e6, failed: 0, omittedDecisions: 0 },
  marks: [0, 12.5e6, 25e6, 50e6, 75e6].map((bytes, second) => [second, bytes]),
  decisions: [
    { atSeconds: 0, cc: 1, p: 1, pp: 0, reason: 'Starting.' },
    { atSeconds: 2, cc: 2, p: 1, pp: 0, reason: 'Trying twice the streams.' },
  ],
  ...overrides,
});
