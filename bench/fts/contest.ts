import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sumOf } from '../../offline/statistics.js';
import { type Dataset, makeDataset, type Shape } from '../lab/datasets.js';
import { bytesIn, destinationUrl, emptyFolder, LINKS, ROOT, sourceUrl } from '../lab/lab.js';
import { race } from '../lab/race.js';
import { MAIN, succeed } from '../support/command.js';
import { type FtsDouble, startFtsDouble } from '../support/fts-double/double.js';
import { startOptimizer, TIME_SCALE } from './optimizer.js';

const SUBMIT_ALL = fileURLToPath(new URL('submit-all.js', import.meta.url));
const SECONDS = Number(process.argv[2] ?? 12);
const LIMIT_SECONDS = 20 + 2 * SECONDS;
/** As a share of what the link could carry in that time. Each tiny file costs the rule a process. */
const DATASETS: [Shape, number][] = [
  ['tiny', 0.1],
  ['medium', 1],
  ['large', 0.5],
];

const rows: object[] = [];
for (const [shape, share] of DATASETS) {
  const dataset = makeDataset(shape, shape, (share * SECONDS * LINKS.near.mbps * 1e6) / 8);
  const home = emptyFolder(join(ROOT, 'dst', 'home'));
  const submitAll = (endpoint: string, list: string) => [SUBMIT_ALL, endpoint, list];
  const copy = (endpoint: string, list: string) => [
    MAIN,
    'copy',
    '-f',
    list,
    '--tool',
    'fts',
    '--fts-endpoint',
    endpoint,
    '--home',
    home,
    '--json',
  ];
  console.error(`${dataset.names.length} ${shape} files`);
  await run('optimizer rule', dataset, submitAll);
  // With a deep queue the rule gives one stream anyway.
  if (shape === 'large') await run('optimizer rule, fresh server', dataset, submitAll, false);
  await run('xfertune, no history', dataset, copy);
  await succeed(['analyze', '--home', home]);
  await run('xfertune, second copy', dataset, copy);
}
console.log(
  `Through a test double of FTS3, with its optimizer reimplemented: 66 connections at first, ${TIME_SCALE} times too fast.`,
);
console.table(rows);

/** Every contestant is under the optimizer's limit, as it would be on a real server. */
async function run(
  name: string,
  dataset: Dataset,
  argumentsFor: (endpoint: string, list: string) => string[],
  setsStreams = true,
): Promise<void> {
  const fts = await startFtsDouble({ tickMs: 2000 / TIME_SCALE });
  Object.assign(process.env, fts.env.token);
  const command = ({ folder, names }: Dataset, destination: string): string[] => {
    const list = join(ROOT, 'src', 'list');
    const [from, to] = [sourceUrl('gridftp', folder), destinationUrl('gridftp', destination)];
    writeFileSync(list, names.map((file) => `${from}${file} ${to}${file}\n`).join(''));
    return [process.execPath, ...argumentsFor(fts.url, list)];
  };
  const stopOptimizer = startOptimizer(
    fts,
    dataset.names.length,
    () => bytesIn(join(ROOT, 'dst', 'copy')),
    setsStreams,
  );
  const samples: number[] = [];
  const sampler = setInterval(() => samples.push(streamsOn(fts)), 200);
  try {
    const { mbps, seconds, finished, stolen } = await race('gridftp', { name, command }, dataset, LIMIT_SECONDS);
    rows.push({
      files: `${dataset.names.length} ${dataset.folder}`,
      name,
      mbps: Number(mbps.toFixed(1)),
      seconds: Number(seconds.toFixed(1)),
      finished,
      meanStreams: Math.round(sumOf(samples, (streams) => streams) / samples.length),
      peakConnections: fts.peakActive,
      movedTwice: [...fts.moves.values()].filter((times) => times > 1).length,
      stolenPercent: Math.round(100 * stolen),
    });
  } finally {
    clearInterval(sampler);
    stopOptimizer();
    await fts.stop();
  }
}

function streamsOn({ jobs }: FtsDouble): number {
  const active = [...jobs.values()].flatMap(({ files }) => files.filter(({ file_state }) => file_state === 'ACTIVE'));
  return sumOf(active, (file) => Number(/nostreams:(\d+)/.exec(file.internal_file_params ?? '')?.[1]));
}
