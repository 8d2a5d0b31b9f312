// How well a running copy knows its time left. Each copy's standings are kept, and replayed. See docs/benchmarks.md.
import { Command } from 'commander';
import { parseNumber } from '../../agent/text/values.js';
import { meanOf, sumOf } from '../../offline/statistics.js';
import type { Standing } from '../../online/eta/running/standing.js';
import { TimeLeft } from '../../online/eta/running/time-left.js';
import { loadResult, saveResult } from './results.js';
import { WATCHED_COPIES, type Watched } from './watched-copies.js';

const GOOD_ERROR = 0.1;

const program = new Command('tsx bench/lab/time-left.ts')
  .argument('[pattern...]', 'run the copies whose names match one of these, such as gridftp or mixed (default: all)')
  .option('--scale <n>', "the part of the link's rate, buffers and data to use", parseNumber, 1)
  .option('--report-only', 'replay the last results')
  .parse();
const options = program.opts<{ scale: number; reportOnly?: boolean }>();

const copies = new Map<string, Watched>();
for (const [name, watch] of WATCHED_COPIES) {
  const isChosen = program.args.length === 0 || program.args.some((pattern) => new RegExp(pattern).test(name));
  if (isChosen && !options.reportOnly) saveResult(`time-left-${name}`, await watch(options.scale));
  const watched = isChosen && loadResult<Watched>(`time-left-${name}`);
  if (watched) copies.set(name, watched);
}

console.log('Asked when 20% of the bytes have moved:');
const rounded = (row: object) =>
  Object.fromEntries(Object.entries(row).map(([key, value]) => [key, +(+value).toFixed(2)]));
console.table(Object.fromEntries([...copies].map(([name, watched]) => [name, rounded(ask(watched, 0.2))])));
console.log(`The share of ${copies.size} copies within ${100 * GOOD_ERROR}%, and within the 95% interval:`);
console.table(Object.fromEntries([0.1, 0.2, 0.5, 0.8].map((done) => [`${100 * done}% done`, rounded(score(done))])));

function score(done: number): object {
  const answers = [...copies.values()].map((watched) => ask(watched, done));
  const good = (error: number): number => Number(Math.abs(error) <= GOOD_ERROR);
  return {
    'time left': meanOf(answers, ({ error }) => good(error)),
    total: meanOf(answers, ({ errorOfTotal }) => good(errorOfTotal)),
    'time left by the mean rate': meanOf(answers, ({ errorOfMeanRate }) => good(errorOfMeanRate)),
    interval: meanOf(answers, ({ low, truth, high }) => Number(low <= truth && truth <= high)),
  };
}

function ask({ seconds: total, standings }: Watched, done: number) {
  const moved = ({ classes }: Standing): number => sumOf(classes, ({ bytes }) => bytes);
  const all = Math.max(...standings.map(moved));
  const seen = standings.slice(0, standings.findIndex((standing) => moved(standing) >= done * all) + 1);
  const timeLeft = new TimeLeft();
  const left = seen.map((standing) => timeLeft.observe(standing).left).at(-1);
  const { seconds: said = NaN, lowSeconds: low = NaN, highSeconds: high = NaN } = left ?? {};
  const [at = 0, bytes = 0] = seen.slice(-1).flatMap((last) => [last.seconds, moved(last)]);
  const truth = total - at;
  return {
    total,
    truth,
    said,
    low,
    high,
    error: said / truth - 1,
    errorOfTotal: (at + said) / total - 1,
    errorOfMeanRate: (at * (all / bytes - 1)) / truth - 1,
  };
}
