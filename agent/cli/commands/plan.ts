import type { Command } from 'commander';
import { type NetworkFlags, withNetworkFlags } from '../network-flags.js';
import { type GlobalOptions, print, tell } from '../output.js';
import { parseChartName, parseDuration } from '../values.js';

type Options = GlobalOptions & NetworkFlags & { timeLimit?: number; chart?: string };

const HELP = `
A request:  {"destination": "D", "files": [{"name": "f1", "bytes": 1e9, "sources": ["A", "B"]}]}
A network:  {"links": [{"from": "A", "to": "D", "mbps": 1000}, {"from": "B", "to": "D", "mbps": 400}]}

Example:
  xfertune plan request.json --network network.json --chart plan.svg`;

export function addPlan(program: Command): void {
  withNetworkFlags(program.command('plan'))
    .description('choose a source, a route and a time for each file that several sites hold')
    .argument('<request>', 'a JSON file of the destination and the files, or - for standard input')
    .option(
      '--time-limit <seconds>',
      'how long to plan for; 0 gives the greedy plan (default: 4.5 to 24.5, by the number of files)',
      parseDuration,
    )
    .option('--chart <file.svg>', 'also draw a Gantt chart', parseChartName)
    .addHelpText('after', HELP)
    .action(async (file: string, _, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      const { directPairs, readPlanRequest } = await import('../../plan/request.js');
      const { loadNetwork } = await import('../../network/load-network.js');
      const { defaultTimeLimit, solvePlan } = await import('../../plan/solve-plan.js');
      const { formatPlan } = await import('../../plan/plan-table.js');
      const request = await readPlanRequest(file);
      const network = await loadNetwork({ ...options, onWarning: tell }, directPairs(request));
      if ([...network.links, ...network.groups].some(({ changes }) => changes?.length)) {
        tell("The plan uses the rates at time 0, and passes over the network's changes.");
      }
      // The limit is on the whole command, but a slow start does not take all of it from the search.
      const limit = options.timeLimit ?? defaultTimeLimit(request);
      const timeLimitSeconds = Math.max(limit / 2, limit - process.uptime());
      const plan = await solvePlan({ network, request, timeLimitSeconds });
      print(options, plan, () => formatPlan(plan, request));
      if (options.chart) {
        const { writeChart } = await import('../../chart/write-chart.js');
        await writeChart(options.chart, (await import('../../plan/gantt-chart.js')).ganttChart(plan));
      }
    });
}
