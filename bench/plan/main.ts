// Times the built command on generated cases, and checks every plan. Build first.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, program } from 'commander';
import { execa } from 'execa';
import { aligned } from '../../agent/text/figures.js';
import type { Plan } from '../../online/plan/plan.js';
import { seededRandom } from '../../online/replay/random.js';
import { MAIN } from '../support/command.js';
import { inScratch, median } from '../support/measure.js';
import type { Case } from './cases.js';
import { faultsOf } from './check-plan.js';
import { rarestFirst } from './rarest-first.js';
import { SUITES } from './suites.js';

program
  .addArgument(new Argument('<suite>').choices(Object.keys(SUITES)))
  .argument('[network]', 'a network file', '../shared/data/networks/geant2009.json')
  .option('--seeds <n>', 'cases of each shape', Number, 3)
  .option('--first-seed <n>', 'the seed of the first', Number, 1)
  .parse();
const [name, networkFile] = program.processedArgs as [keyof typeof SUITES, string];
const { seeds, firstSeed } = program.opts<{ seeds: number; firstSeed: number }>();
const backbone = () => ({ groups: [], sites: [], ...JSON.parse(readFileSync(networkFile, 'utf8')) });
const { shapes, timeLimit, hasBaseline } = SUITES[name](backbone);

const over = (ratio: number): string => `${(100 * (ratio - 1)).toFixed(2)}%`;
const table = [['Shape', 'Optimal', 'Median gap', 'Worst gap', 'Most s', 'Most MB']];
if (hasBaseline) table[0]?.push('Rarest first is longer by');
for (const [index, [shape, caseOf]] of Object.entries(shapes).entries()) {
  const runs: (Awaited<ReturnType<typeof run>> & { baseline: number })[] = [];
  for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
    const random = seededRandom(1000 * seed + index);
    const each = caseOf(random);
    const result = await run(each);
    const baseline = hasBaseline ? rarestFirst(each.network, each.request, random).makespanSeconds : NaN;
    runs.push({ ...result, baseline: Number((baseline / result.makespan).toFixed(9)) });
    console.error(`${shape}, seed ${seed}: ${over(result.gap)} in ${result.seconds} s`);
  }
  const all = (key: keyof (typeof runs)[0]): number[] => runs.map((each) => each[key]);
  table.push([
    shape,
    `${all('gap').filter((gap) => gap === 1).length} of ${seeds}`,
    over(median(all('gap'))),
    over(Math.max(...all('gap'))),
    Math.max(...all('seconds')).toFixed(1),
    Math.max(...all('megabytes')).toFixed(0),
    ...(hasBaseline ? [`${over(Math.min(...all('baseline')))} to ${over(Math.max(...all('baseline')))}`] : []),
  ]);
}
console.log(aligned(table).join('\n'));

function run({ network, request }: Case) {
  return inScratch(async (folder) => {
    const [requestPath, networkPath] = [join(folder, 'request.json'), join(folder, 'network.json')];
    writeFileSync(requestPath, JSON.stringify(request));
    writeFileSync(networkPath, JSON.stringify(network));
    const command = [MAIN, 'plan', requestPath, '--network', networkPath, '--time-limit', String(timeLimit), '--json'];
    const { stdout, stderr } = await execa('time', ['-f', '%e %M', process.execPath, ...command], { maxBuffer: 1e9 });
    const [seconds = NaN, kibibytes = NaN] = stderr.split('\n').at(-1)?.split(' ').map(Number) ?? [];
    const plan: Plan = JSON.parse(stdout);
    const faults = faultsOf(network, request, plan);
    if (faults.length > 0) throw new Error(`The plan breaks the rules: ${faults.slice(0, 5).join('; ')}`);
    const makespan = plan.makespanSeconds;
    return { makespan, gap: makespan / plan.lowerBoundSeconds, seconds, megabytes: kibibytes * 1024e-6 };
  });
}
