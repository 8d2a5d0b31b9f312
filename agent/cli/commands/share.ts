import { type Command, InvalidArgumentError, Option } from 'commander';
import { FAIRNESSES, ROUTINGS, type SharePolicy } from '../../../online/share/requests.js';
import type { Period } from '../../share/timeline.js';
import { type NetworkFlags, withNetworkFlags } from '../network-flags.js';
import { type GlobalOptions, print, tell } from '../output.js';
import { parseChartName, parseDuration, parseNumber } from '../values.js';

interface Flags extends NetworkFlags, SharePolicy {
  slots?: number;
  compact?: boolean;
  timeLimit: number;
  chart?: string;
}

const HELP = `
Requests:   {"slotSeconds": 60, "requests": [{"id": "r1", "from": "A", "to": "D", "bytes": 5e11, "minMbps": 100}]}
A network:  {"links": [{"from": "A", "to": "D", "mbps": 1000}]}

Example:
  xfertune share requests.json --network network.json --chart rates.svg`;

export function addShare(program: Command): void {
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
    .option('--slots <n>', 'stop after this many slots', parseCount)
    .option('--compact', 'with --json: list a run of like slots once, with its count')
    .option('--time-limit <seconds>', 'give up after this long', parseDuration, 300)
    .option('--chart <file.svg>', 'also draw the rates over time', parseChartName)
    .addHelpText('after', HELP);

  command.action(async (file: string) => {
    const options = command.optsWithGlobals<Flags & GlobalOptions>();
    const { readRequests } = await import('../../share/requests.js');
    const { loadNetwork } = await import('../../network/load-network.js');
    const { solveShare } = await import('../../share/solve-share.js');
    const { answerOf } = await import('../../../online/share/answer.js');
    const { formatSchedule } = await import('../../share/share-table.js');
    const { plannedPeriods } = await import('../../share/timeline.js');
    const { requests, slotSeconds } = await readRequests(file, tell);
    const network = await loadNetwork({ ...options, onWarning: tell }, requests);
    const { routing, fairness, slots } = options;
    const compact = options.compact || !options.json;
    const schedule = await solveShare(
      { network, requests, slotSeconds, routing, fairness, slots, compact },
      options.timeLimit,
    );
    print(options, answerOf(schedule, compact), () => formatSchedule(schedule, requests));
    if (options.chart)
      await draw(
        options.chart,
        plannedPeriods(schedule),
        requests.map(({ id }) => id),
      );
  });
}

async function draw(file: string, periods: Period[], ids: string[]): Promise<void> {
  const { ratesChart } = await import('../../share/rates-chart.js');
  await (await import('../../chart/write-chart.js')).writeChart(file, ratesChart(periods, ids));
}

function parseCount(text: string): number {
  const count = parseNumber(text);
  if (!Number.isInteger(count) || count < 1) throw new InvalidArgumentError('Expected a whole number of 1 or more.');
  return count;
}
