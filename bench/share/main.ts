// How long `share` takes on 100 requests, with every answer checked. See docs/share.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { loadNetwork } from '../../agent/network/load-network.js';
import { parseNumber } from '../../agent/text/values.js';
import { seededRandom } from '../../online/replay/random.js';
import { ROUTINGS } from '../../online/share/requests.js';
import type { Schedule, ShareProblem } from '../../online/share/schedule.js';
import { succeed } from '../support/command.js';
import { inScratch, median } from '../support/measure.js';
import { randomMesh, randomRequests } from './cases.js';
import { checkSchedule } from './check.js';

const program = new Command('tsx bench/share/main.ts')
  .argument('[network]', 'a network file', '../shared/data/networks/geant2009.json')
  .option('--mesh <sites>', 'use random networks of this size instead', parseNumber)
  .option('--requests <n>', 'how many requests', parseNumber, 100)
  .option('--seeds <n>', 'how many cases', parseNumber, 5)
  .option('--fair-spans <n>', 'in how many different slots of each case to check fairness', parseNumber, 1)
  .parse();
const options = program.opts<{ mesh?: number; requests: number; seeds: number; fairSpans: number }>();

const rows: Record<string, object> = {};
for (const routing of ROUTINGS) {
  const runs: { first: number; whole: number; spans: number }[] = [];
  for (let seed = 1; seed <= options.seeds; seed++) {
    const random = seededRandom(seed);
    const network = options.mesh
      ? randomMesh(options.mesh, random)
      : await loadNetwork({ network: program.processedArgs[0] }, []);
    const requests = randomRequests(network, options.requests, random);
    const problem = { network, requests, slotSeconds: 60, routing };
    const [first] = await timed(problem, '--slots', '1');
    const [whole, answer] = await timed(problem);
    await checkSchedule(problem, answer, options.fairSpans);
    runs.push({ first, whole, spans: answer.spans.length });
  }
  const spread = (values: number[]): string => `${median(values).toFixed(2)} (${Math.max(...values).toFixed(2)})`;
  rows[routing] = {
    'first slot, s': spread(runs.map(({ first }) => first)),
    'whole schedule, s': spread(runs.map(({ whole }) => whole)),
    'slots solved': median(runs.map(({ spans }) => spans)),
  };
}
console.log(`The median (and the worst) of ${options.seeds} cases, timing the whole built command.`);
console.table(rows);

function timed(
  { network, routing, ...requests }: ShareProblem,
  ...flags: string[]
): Promise<[seconds: number, answer: Schedule]> {
  return inScratch(async (folder) => {
    const [file, networkFile] = [join(folder, 'requests.json'), join(folder, 'network.json')];
    writeFileSync(file, JSON.stringify(requests));
    writeFileSync(networkFile, JSON.stringify(network));
    const started = performance.now();
    const printed = await succeed([
      'share',
      file,
      '--network',
      networkFile,
      `--routing=${routing}`,
      '--json',
      '--compact',
      ...flags,
    ]);
    const seconds = (performance.now() - started) / 1000;
    const { slots, ...answer } = JSON.parse(printed);
    return [seconds, { ...answer, spans: slots }];
  });
}
