// Live benchmarks on the WAN lab, which needs root. See docs/benchmarks.md.
import { Command } from 'commander';
import { parseNumber } from '../../agent/text/values.js';
import { contest, type Scenario } from './contest.js';
import { drift, mainJob, twoAgents } from './experiments.js';
import { report } from './report.js';
import { saveResult } from './results.js';

const program = new Command('npm run bench --')
  .argument(
    '[pattern...]',
    'run the benchmarks whose names hold one of these, such as gridftp-near or drift (default: all)',
  )
  .option('--seconds <n>', 'about how long each copy lasts', parseNumber, 32)
  .option('--repeats <n>', 'rounds of each contest', parseNumber, 3)
  .option('--no-rivals', 'leave the reimplemented tuners out')
  .option('--report-only', 'print and draw the last results')
  .parse();
const options = program.opts<{ seconds: number; repeats: number; rivals: boolean; reportOnly?: boolean }>();

const benchmarks = new Map<string, () => Promise<unknown>>([
  ['main-job', () => mainJob(options.repeats)],
  ['drift-gridftp', () => drift('gridftp')],
  ['drift-http', () => drift('http')],
  ['agents-gridftp', () => twoAgents('gridftp')],
  ['agents-http', () => twoAgents('http')],
]);
const contests: string[] = [];
for (const protocol of ['gridftp', 'http'] as const) {
  for (const link of ['near', 'far'] as const) {
    for (const load of ['idle', 'loaded'] as const) {
      for (const shape of ['tiny', 'medium', 'large', 'mixed', 'huge'] as const) {
        const scenario: Scenario = { protocol, link, shape, load };
        const name = [protocol, link, shape, load].join('-');
        contests.push(name);
        benchmarks.set(name, () => contest(scenario, options));
      }
    }
  }
}

const chosen = [...benchmarks].filter(
  ([name]) => program.args.length === 0 || program.args.some((part) => name.includes(part)),
);
if (chosen.length === 0) program.error(`No benchmark matches. There are: ${[...benchmarks.keys()].join(', ')}`);
for (const [name, run] of options.reportOnly ? [] : chosen) {
  console.error(name);
  saveResult(name, await run());
}
await report(contests);
