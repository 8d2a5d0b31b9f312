import { type Command, InvalidArgumentError, Option } from 'commander';
import { FAIRNESSES, ROUTINGS, type SharePolicy } from '../../../online/share/requests.js';
import { parseChartName, parseDuration, parseNumber } from '../../text/values.js';
import { copyControlsOf } from '../copy-flags.js';
import { withExecuteFlags } from '../execute-flags.js';
import { type NetworkFlags, withNetworkFlags } from '../network-flags.js';
import { tell } from '../output.js';

interface Flags extends NetworkFlags, SharePolicy {
  slots?: number;
  compact?: boolean;
  timeLimit: number;
  chart?: string;
  execute?: boolean;
}

const HELP = `
Requests:   {"slotSeconds": 60, "requests": [{"id": "r1", "from": "A", "to": "D", "bytes": 5e11, "minMbps": 100}]}
A network:  {"links": [{"from": "A", "to": "D", "mbps": 1000}]}

Examples:
  xfertune share requests.json --network network.json --chart rates.svg
  xfertune share requests.json --network network.json --execute`;

export function addShare(program: Command, toolFlags: string[]): void {
  const command = withNetworkFlags(program.command('share'))
    .description('divide a network fairly among transfers')
    .argument('<requests>', 'a JSON file of the requests, or - for standard input')
    .addOption(
      new Option('--routing <mode>', 'the paths that a request may take (default: multi-path)').choices(ROUTINGS),
    )
    .addOption(
      new Option('--fairness <measure>', 'even out the rates, or the rates over the sizes (default: rate)').choices(
        FAIRNESSES,
      ),
    )
    .addOption(new Option('--slots <n>', 'stop after this many slots').argParser(parseCount).conflicts('execute'))
    .option('--compact', 'with --json: list a run of like slots once, with its count')
    .option('--time-limit <seconds>', 'give up after this long', parseTimeLimit, 300)
    .option('--chart <file.svg>', 'also draw the rates over time', parseChartName)
    .addHelpText('after', HELP);

  withExecuteFlags(
    command,
    'copy each request at its share, on fixed routes only; flags after -- go to the tool',
  ).action(async (file: string) => {
    const options = copyControlsOf<Flags>(command);
    const { readRequests } = await import('../../share/requests.js');
    const { loadNetwork } = await import('../../network/load-network.js');
    const { requests, slotSeconds } = await readRequests(file, tell);
    const network = await loadNetwork({ ...options, onWarning: tell }, requests);
    const problem = { network, requests, slotSeconds, routing: options.routing, fairness: options.fairness };
    const periods = options.execute
      ? await (await import('../execute-share.js')).executeAndReport(problem, { ...options, toolFlags })
      : await (await import('../schedule-share.js')).scheduleAndReport(problem, options);
    if (!options.chart) return;
    const { ratesChart } = await import('../../share/rates-chart.js');
    const ids = requests.map(({ id }) => id);
    await (await import('../../chart/write-chart.js')).writeChart(options.chart, ratesChart(periods, ids));
  });
}

function parseCount(text: string): number {
  const count = parseNumber(text);
  if (!Number.isInteger(count) || count < 1) throw new InvalidArgumentError('Expected a whole number of 1 or more.');
  return count;
}

function parseTimeLimit(text: string): number {
  const seconds = parseDuration(text);
  if (seconds === 0) throw new InvalidArgumentError('Expected a time above 0.');
  return seconds;
}
