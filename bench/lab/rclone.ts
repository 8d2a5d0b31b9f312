// rclone under xfertune, with no history, against rclone at its defaults and at its best swept setting. See docs/rclone.md.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Argument, Command } from 'commander';
import { parseNumber } from '../../agent/text/values.js';
import { minBy } from '../../offline/statistics.js';
import { MAIN } from '../support/command.js';
import { median } from '../support/measure.js';
import { SSHD, sftpRemote, sshdArguments } from '../support/sshd.js';
import type { Contestant } from './contestants.js';
import { type Dataset, makeDataset } from './datasets.js';
import { emptyFolder, onLink, type Protocol, ROOT, startOn } from './lab.js';
import { type Run, race } from './race.js';
import { saveResult } from './results.js';

const SWEEP_SHARE = 1 / 4;
const DEFAULTS_SHARE = 1 / 8;
const NO_CONFIG = '--config=/dev/null';

interface Course {
  /** The protocol whose client runs on the same side of the link. */
  side: Protocol;
  /** About what the two manage, to size the datasets by. */
  mbps: { tuned: number; rclone: number };
  sweep: string[][];
  /** Starts any server, and gives the two ends of a copy. */
  prepare(): Promise<(dataset: Dataset, destination: string) => string[]>;
}

const withEach = (counts: number[], ...flags: string[]): string[][] =>
  counts.map((count) => [`--transfers=${count}`, `--checkers=${count}`, ...flags]);

const COURSES = {
  http: {
    side: 'http',
    mbps: { tuned: 80, rclone: 100 },
    sweep: [...withEach([32, 64, 128], '--http-no-head'), ...withEach([64, 128])],
    prepare: async () => (dataset, to) => [`:http,url='http://src.test':${dataset.folder}/`, `${to}/`],
  },
  sftp: {
    side: 'gridftp',
    mbps: { tuned: 20, rclone: 6 },
    // As xfertune does, unless asked to verify by checksum.
    sweep: withEach([8, 16, 32, 64], '--ignore-checksum'),
    async prepare() {
      const state = join(ROOT, 'dst', 'sshd');
      void startOn('http', [SSHD, ...sshdArguments(emptyFolder(state), '10.77.0.2:22')]);
      await sleep(500);
      return (dataset, to) => [`${join(ROOT, 'src', dataset.folder)}/`, `${sftpRemote(state, 'dst.test', 22)}${to}/`];
    },
  },
} satisfies Record<string, Course>;

const program = new Command('npx tsx bench/lab/rclone.ts')
  .addArgument(new Argument('<course>', 'download from nginx, or upload to OpenSSH').choices(Object.keys(COURSES)))
  .option('--seconds <n>', 'about how long each copy lasts', parseNumber, 25)
  .option('--repeats <n>', 'rounds of the contest', parseNumber, 2)
  .parse();
const name = program.args[0] as keyof typeof COURSES;
const runs = await onLink('near', () => contest(COURSES[name], program.opts()));
saveResult(`rclone-${name}`, runs);

const rateOf = (who: string): number => median(runs.filter((run) => run.name === who).map(({ mbps }) => mbps));
const [tuned, defaults, best] = [rateOf('xfertune'), rateOf('rclone, defaults'), rateOf('rclone, best swept')];
console.log(`xfertune: ${tuned.toFixed(1)} Mbps`);
console.log(`${(tuned / defaults).toFixed(1)} times rclone's defaults (${defaults.toFixed(1)} Mbps)`);
console.log(`${(tuned / best).toFixed(2)} of its best swept setting (${best.toFixed(1)} Mbps)`);

async function contest(course: Course, { seconds, repeats }: { seconds: number; repeats: number }): Promise<Run[]> {
  const endsOf = await course.prepare();
  const bytesAt = (mbps: number): number => ((mbps * 1e6) / 8) * seconds;
  const bytes = bytesAt(course.mbps.rclone);
  const run = (contestant: Contestant, dataset: Dataset) => race(course.side, contestant, dataset, 1.6 * seconds);
  const rclone = (kind: string, flags: string[]): Contestant => ({
    name: `rclone, ${kind}`,
    setting: flags.join(' '),
    command: (dataset, to) => ['rclone', 'copy', NO_CONFIG, ...endsOf(dataset, to), ...flags],
  });
  const xfertune: Contestant = {
    name: 'xfertune',
    command: (dataset, to) => {
      const own = ['--home', emptyFolder(`${to}.home`), '--json'];
      return [process.execPath, MAIN, 'copy', ...endsOf(dataset, to), ...own, '--', NO_CONFIG];
    },
  };

  const results = [await run(rclone('defaults', []), makeDataset('few', 'tiny', bytes * DEFAULTS_SHARE))];
  const sample = makeDataset('sample', 'tiny', bytes * SWEEP_SHARE);
  const rates = new Map<string[], number>();
  for (const flags of course.sweep) {
    rates.set(flags, (await run(rclone('sweeping', flags), sample)).mbps);
  }
  const field = [xfertune, rclone('best swept', minBy([...rates], ([, mbps]) => -mbps)?.[0] ?? [])];
  const dataset = makeDataset('data', 'tiny', bytesAt(course.mbps.tuned));
  for (let round = 0; round < repeats; round++) {
    for (const contestant of round % 2 === 0 ? field : field.toReversed()) results.push(await run(contestant, dataset));
  }
  return results;
}
