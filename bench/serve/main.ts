/*
 * The recommendation route against /healthz, at rest and while the knowledge is replaced. Needs `npm run build`.
 * Usage: npx tsx bench/serve/main.ts [LOGS...]
 * With no logs it generates 200 paths. A home that has been analysed may stand in the place of the logs.
 */
import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { loadKnowledge } from '../../index.js';
import { knowledgePath } from '../../offline/knowledge-file.js';
import { generatePaths } from '../scale/network.js';
import { writeLog } from '../scale/write-log.js';
import { succeed } from '../support/command.js';
import { inScratch, median } from '../support/measure.js';
import { CONNECTIONS, type Load, load } from './load.js';
import { routeOf, variedQueries } from './queries.js';
import { startServer } from './server.js';

const ROUNDS = 3;
const SECONDS = 5;
const SWAP_MS = 2000;
const QUERIES = 2000 * CONNECTIONS;
const REPEATED_QUERIES = 200;
const LOADS = 'xfertune_knowledge_loads_total{outcome="done"}';

await inScratch(async (folder) => {
  const home = join(folder, 'home');
  await learn(process.argv.slice(2), folder, home);
  const varied = variedQueries(await loadKnowledge(home), QUERIES).map(routeOf);
  const repeated = varied.map((_, index) => varied[index % REPEATED_QUERIES] as string);
  const always = (route: string): string[] => varied.map(() => route);
  const server = await startServer(home);
  try {
    const trials: Record<string, () => Promise<Load>> = {
      '/healthz': () => load(server, always('/healthz'), SECONDS),
      varied: () => load(server, varied, SECONDS),
      'repeated, swapping': () => whileSwapping(home, () => load(server, repeated, SECONDS)),
      'varied, swapping': () => whileSwapping(home, () => load(server, varied, SECONDS)),
    };
    await load(server, varied, 8);
    const results = new Map<string, Load[]>();
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, run] of Object.entries(trials)) results.set(name, [...(results.get(name) ?? []), await run()]);
    }
    const [paths, swaps] = [await server.metric('xfertune_knowledge_paths'), (await server.metric(LOADS)) - 1];
    console.log(`${paths} paths, ${new Set(varied).size} different queries, ${swaps} swaps seen by the server`);
    console.log(`Server memory: ${Math.round((await server.metric('process_resident_memory_bytes')) / 1e6)} MB`);
    printTable(results);
  } finally {
    server.process.kill();
    await server.process;
  }
});

async function learn(given: string[], folder: string, home: string): Promise<void> {
  mkdirSync(home);
  if (given[0] && existsSync(knowledgePath(given[0])))
    return copyFileSync(knowledgePath(given[0]), knowledgePath(home));
  const traffic = { paths: generatePaths(200, 1), recordsPerDay: 2000, seed: 1 };
  const logs = given.length > 0 ? given : [writeLog(join(folder, 'log.csv'), traffic, 0, 100)];
  await succeed(['ingest', ...logs, '--home', home]);
  await succeed(['analyze', '--home', home]);
}

/** Renames another file into place, as `analyze` does. The server reads each from nothing, and keeps nothing of the last. */
async function whileSwapping<T>(home: string, work: () => Promise<T>): Promise<T> {
  const [path, draft] = [knowledgePath(home), join(home, 'draft')];
  const swapping = setInterval(() => {
    copyFileSync(path, draft);
    renameSync(draft, path);
  }, SWAP_MS);
  return work().finally(() => clearInterval(swapping));
}

function printTable(results: Map<string, Load[]>): void {
  const health = results.get('/healthz') ?? [];
  const rows = [...results].map(([name, runs]) => {
    const each = (figure: (run: Load, round: number) => number, digits: number): string => {
      const values = runs.map(figure);
      const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)];
      return `${middle.toFixed(digits)} (${least.toFixed(digits)}-${most.toFixed(digits)})`;
    };
    const row = {
      'requests/s': each(({ perSecond }) => perSecond, 0),
      'of /healthz': each(({ perSecond }, round) => perSecond / (health[round]?.perSecond ?? NaN), 2),
      'p99 ms': each(({ p99Ms }) => p99Ms, 1),
      'longest ms': each(({ longestMs }) => longestMs, 0),
      'server µs': each(({ cpuMicroseconds }) => cpuMicroseconds, 0),
      errors: runs.reduce((sum, { errors }) => sum + errors, 0),
    };
    return [name, row];
  });
  console.table(Object.fromEntries(rows));
}
