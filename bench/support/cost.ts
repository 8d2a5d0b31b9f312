import { execa } from 'execa';
import { loadKnowledge, type RecommendOptions, recommend } from '../../index.js';
import { MAIN } from './command.js';
import { median, secondsOf } from './measure.js';

/** Runs the command under GNU time, and prints and gives what it took. */
export async function costOf(label: string, args: string[]): Promise<{ seconds: number; stdout: string }> {
  const { stdout, stderr } = await execa('time', ['-f', '%e %U %M', process.execPath, MAIN, ...args], {
    maxBuffer: 1e9,
  });
  const [seconds = NaN, cpuSeconds, kibibytes = NaN] = stderr.split('\n').at(-1)?.split(' ').map(Number) ?? [];
  console.log(`${label}: ${seconds} s (${cpuSeconds} s of CPU), ${Math.round(kibibytes * 1024e-6)} MB`);
  return { seconds, stdout };
}

export async function printCommandCost(home: string, { source, destination }: RecommendOptions): Promise<void> {
  const command = [MAIN, 'recommend', source, destination, '--files', '900', '--bytes', '20GB', '--home', home];
  const bare: number[] = [];
  const whole: number[] = [];
  for (let run = 0; run < 30; run++) {
    bare.push(await secondsOf(() => execa(process.execPath, ['-e', '0'])));
    whole.push(await secondsOf(() => execa(process.execPath, command)));
  }
  const ratio = (median(whole) / median(bare)).toFixed(2);
  console.log(`recommend, whole command: ${Math.round(median(whole) * 1000)} ms, ${ratio} times node -e 0`);
}

/** The median of 2,000 calls, which take the queries in turn with ever larger files. */
export async function printCallCost(label: string, home: string, queries: RecommendOptions[]): Promise<void> {
  const knowledge = await loadKnowledge(home);
  const calls = Array.from({ length: 2000 }, (_, call) => {
    const query = { ...(queries[call % queries.length] as RecommendOptions), files: 900, bytes: 1e9 * 1.004 ** call };
    const started = performance.now();
    recommend(knowledge, query);
    return performance.now() - started;
  });
  console.log(`recommend, in process, ${label}: ${median(calls).toFixed(2)} ms`);
}
