/*
 * Times `eta` in process and as a command, and `xfertune backtest` on 100,000 generated rules of two kinds.
 * Usage: npm run build && npx tsx bench/eta/speed.ts
 */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { toMbps } from '../../logs/record.js';
import { batchLogLine } from '../../logs/store/batch-log.js';
import { seededRandom } from '../../online/replay/random.js';
import { rucioTable, simulatedFiles } from './queue-simulation.js';

const RULES = 100_000;
const PATHS = 10;
const CALLS = 5000;
const BUILT = new URL('../../dist/', import.meta.url);
const random = seededRandom(1);
const folder = await mkdtemp(join(tmpdir(), 'xfertune-eta-'));
const [home, sweeps, queues] = [join(folder, 'home'), join(folder, 'sweeps.jsonl'), join(folder, 'queues.csv')];

try {
  await writeFile(sweeps, sweepLines());
  const links = Array.from({ length: PATHS }, (_, link) => simulatedFiles(link, RULES / PATHS, 0.6, random));
  await writeFile(queues, rucioTable(links.flat()));
  await timed('ingest', sweeps);
  await timed('analyze');
  const question = ['eta', 'site-0', 'hub', '--files', '100', '--bytes', '10GB'];
  console.table({
    'eta, the command, after new records': await timed(...question),
    'eta, the command, with nothing new': await timed(...question),
    ...(await timeCalls()),
    [`backtest, ${RULES} records with settings`]: await timed('backtest'),
    [`backtest, ${RULES} rules in ${links.flat().length} lines`]: await timed('backtest', queues),
  });
} finally {
  await rm(folder, { recursive: true });
}

async function timed(...args: string[]): Promise<string> {
  const main = new URL('agent/cli/main.js', BUILT).pathname;
  const { durationMs } = await execa('node', [main, '--config', 'none', '--home', home, ...args]);
  return `${(durationMs / 1000).toFixed(2)} s`;
}

async function timeCalls(): Promise<Record<string, string>> {
  const { eta }: typeof import('../../index.js') = await import(new URL('index.js', BUILT).href);
  const times: number[] = [];
  for (let call = 0; call < CALLS; call++) {
    const files = Math.ceil(1000 * random());
    const began = performance.now();
    await eta({
      home,
      source: `site-${call % PATHS}`,
      destination: 'hub',
      files,
      bytes: files * 10 ** (6 + 3 * random()),
    });
    times.push(performance.now() - began);
  }
  const later = times.slice(PATHS).sort((a, b) => a - b);
  const at = (share: number) => `${later[Math.floor(share * later.length)]?.toFixed(2)} ms`;
  return {
    'eta(), first for a path': `${times[PATHS - 1]?.toFixed(0)} ms`,
    'eta(), median': at(0.5),
    'eta(), 99th percentile': at(0.99),
  };
}

function sweepLines(): string {
  const knob = (values: number) => 2 ** Math.floor(values * random());
  return Array.from({ length: RULES }, (_, at) => {
    const [cc, p, pp, files] = [knob(6), knob(5), knob(4), 100 * knob(4)];
    const bytes = files * 1e6 * knob(4) ** 3;
    const durationSeconds = (1 + (0.1 * files) / cc / pp + bytes / Math.min(1e9, 3e7 * cc * p)) * (1 + 0.3 * random());
    return batchLogLine({
      ...{ start: Date.UTC(2026, 0, 1) + at * 60_000, source: `site-${at % PATHS}`, destination: 'hub', tool: null },
      ...{ bandwidthMbps: 10_000, rttMs: 40, bufferBytes: null, files, bytes, cc, p, pp, durationSeconds },
      throughputMbps: toMbps(bytes, durationSeconds),
    });
  }).join('');
}
