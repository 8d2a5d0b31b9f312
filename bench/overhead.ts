// What learning and asking cost. Usage: npx tsx bench/overhead.ts [XSEDE_FOLDER]. Needs GNU time.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { loadKnowledge, recommend } from '../index.js';
import { MAIN } from './support/command.js';
import { inScratch, median, secondsOf } from './support/measure.js';

const folder = process.argv[2] ?? '../shared/data/xsede';

await inScratch(async (home) => {
  for (const args of [['ingest', ...readdirSync(folder).map((name) => join(folder, name))], ['analyze']]) {
    const { stderr } = await execa('time', ['-f', '%e %M', process.execPath, MAIN, ...args, '--home', home]);
    const [seconds, kibibytes] = stderr.split('\n').at(-1)?.split(' ') ?? [];
    console.log(`${args[0]}: ${seconds} s, ${Math.round(Number(kibibytes) * 1024e-6)} MB`);
  }

  const command = [MAIN, 'recommend', 'Stampede', 'Gordon', '--files', '900', '--bytes', '20GB', '--home', home];
  const bare: number[] = [];
  const whole: number[] = [];
  for (let run = 0; run < 30; run++) {
    bare.push(await secondsOf(() => execa(process.execPath, ['-e', '0'])));
    whole.push(await secondsOf(() => execa(process.execPath, command)));
  }
  const ratio = (median(whole) / median(bare)).toFixed(2);
  console.log(`recommend, whole command: ${Math.round(median(whole) * 1000)} ms, ${ratio} times node -e 0`);

  const knowledge = await loadKnowledge(home);
  const calls = Array.from({ length: 2000 }, (_, call) => {
    const started = performance.now();
    recommend(knowledge, { source: 'Stampede', destination: 'Gordon', files: 900, bytes: 1e9 * 1.004 ** call });
    return performance.now() - started;
  });
  console.log(`recommend, in process: ${median(calls).toFixed(2)} ms`);
});
