import type { Command } from 'commander';
import type { Plan } from '../../../online/plan/request.js';
import { parseChartName, parseDuration } from '../../text/values.js';
import { copyControlsOf } from '../copy-flags.js';
import { withExecuteFlags } from '../execute-flags.js';
import { type NetworkFlags, withNetworkFlags } from '../network-flags.js';
import { print, tell } from '../output.js';

type Options = NetworkFlags & { timeLimit?: number; chart?: string; execute?: boolean };

const HELP = `
A request:  {"destination": "D", "files": [{"name": "f1", "bytes": 1e9, "sources": ["A", "B"]}]}
A network:  {"links": [{"from": "A", "to": "D", "mbps": 1000}, {"from": "B", "to": "D", "mbps": 400}]}

Examples:
  xfertune plan request.json --network network.json --chart plan.svg
  xfertune plan request.json --network network.json --execute --verify checksum`;

export function addPlan(program: Command, toolFlags: string[]): void {
  const command = withNetworkFlags(program.command('plan'))
    .description('choose a source, a route and a time for each file that several sites hold')
    .argument('<request>', 'a JSON file of the destination and the files, or - for standard input')
    .option(
      '--time-limit <seconds>',
      'how long to plan for; 0 gives the greedy plan (default: 4.5 to 24.5, by the number of files)',
      parseDuration,
    )
    .option('--chart <file.svg>', 'also draw a Gantt chart', parseChartName)
    .addHelpText('after', HELP);

  withExecuteFlags(command, "move the files between the sites' urls; flags after -- go to the tool").action(
    async (file: string) => {
      const options = copyControlsOf<Options>(command);
      const { datasetOf, directPairs, readPlanRequest } = await import('../../plan/request.js');
      const { loadNetwork } = await import('../../network/load-network.js');
      const { defaultTimeLimit, solvePlan } = await import('../../plan/solve-plan.js');
      const { formatPlan } = await import('../../plan/plan-table.js');
      const request = await readPlanRequest(file);
      const network = await loadNetwork({ ...options, onWarning: tell }, directPairs(request), datasetOf(request));
      if ([...network.links, ...network.groups].some(({ changes }) => changes?.length)) {
        tell("The plan uses the rates at time 0, and passes over the network's changes.");
      }
      let plan: Plan;
      if (options.execute) {
        const { executeAndReport } = await import('../execute-plan.js');
        plan = await executeAndReport(file, network, request, {
          ...options,
          timeLimitSeconds: options.timeLimit,
          toolFlags,
        });
      } else {
        // The limit is on the whole command, but a slow start does not take all of it from the search.
        const limit = options.timeLimit ?? defaultTimeLimit(request);
        const timeLimitSeconds = Math.max(limit / 2, limit - process.uptime());
        plan = await solvePlan({ network, request, timeLimitSeconds });
        print(options, plan, () => formatPlan(plan, request));
      }
      if (options.chart) {
        const { writeChart } = await import('../../chart/write-chart.js');
        await writeChart(options.chart, (await import('../../plan/gantt-chart.js')).ganttChart(plan));
      }
    },
  );
}
