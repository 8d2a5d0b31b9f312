import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CopyResult } from '../../index.js';
import { type Random, seededRandom } from '../../online/replay/random.js';
import { xfertune } from '../support/command.js';
import { snapshot, writeTree } from '../support/dataset.js';
import { inScratch } from '../support/measure.js';
import { startGridFtpServer, startNginx } from '../support/servers.js';
import { startSlowLink } from '../support/slow-link.js';
import { violationsIn } from './violations.js';

const FAULTS = ['SIGKILL', 'SIGINT', 'server restart', 'cut connections'] as const;
const MOST_SECONDS_A_RUN = 120;

export interface Trial {
  protocol: 'GridFTP' | 'HTTP';
  /** Those that struck while the command was running. */
  faults: string[];
  violations: string[];
}

/**
 * One copy against a real server, under up to three runs with faults and then one without. The seed fixes the files,
 * the flags and the faults; where in the copy each lands also depends on the machine's timing.
 */
export function runTrial(seed: number): Promise<Trial> {
  return inScratch(async (root) => {
    const random = seededRandom(seed);
    const { source, destination, before } = layOut(root, random);
    const protocol = seed % 2 === 0 ? 'GridFTP' : 'HTTP';
    const server = await (protocol === 'HTTP' ? startNginx(source, root) : startGridFtpServer());
    const link = await startSlowLink(server.port, { rttMs: 16, mbps: 160 });
    const viaGridFtp = (folder: string): string => `ftp://127.0.0.1:${link.port}${folder}/`;
    const gridFtpEnds = [
      [viaGridFtp(source), viaGridFtp(destination)],
      [viaGridFtp(source), destination],
      [`${source}/`, viaGridFtp(destination)],
    ];
    const ends = protocol === 'HTTP' ? [`http://127.0.0.1:${link.port}/`, destination] : pick(gridFtpEnds, random);
    const home = join(root, 'home');
    const flags = ['--max-streams', pick(['1', '2', '4'], random), '--retries', pick(['0', '6', '6'], random)];
    const verify = ['--verify', pick(['size', 'size', 'checksum'], random)];
    const wanted = snapshot(source);
    const trial: Trial = { protocol, faults: [], violations: [] };

    try {
      for (let faultyRuns = 1 + Math.floor(3 * random()); faultyRuns >= 0; faultyRuns--) {
        const journalled = journalLength(home);
        const run = xfertune(['copy', ...ends, ...flags, ...verify, '--home', home, '--json']);
        const isRunning = (): boolean => run.exitCode === null && run.signalCode === null;
        const deadline = setTimeout(() => run.kill('SIGABRT'), MOST_SECONDS_A_RUN * 1000);
        const plan = Array.from({ length: faultyRuns > 0 ? 2 : 0 }, () => ({
          fault: pick(FAULTS, random),
          ms: 700 * random(),
        }));
        while (isRunning() && journalLength(home) === journalled) await sleep(5);
        for (const { fault, ms } of plan) {
          await sleep(ms);
          if (!isRunning()) break;
          trial.faults.push(fault);
          if (fault === 'server restart') await server.stop().then(server.start);
          else if (fault === 'cut connections') link.cut(0.7, seededRandom(seed + Math.round(ms)));
          else run.kill(fault);
        }
        const { exitCode, signal, stdout } = await run;
        clearTimeout(deadline);
        const result: CopyResult | null = stdout ? JSON.parse(stdout) : null;
        const ending = { exitCode, signal, result, mustSucceed: faultyRuns === 0 };
        trial.violations.push(...violationsIn(ending, { wanted, before, found: snapshot(destination) }));
        if (exitCode === 0) break;
      }
      if (JSON.stringify(snapshot(source)) !== JSON.stringify(wanted)) trial.violations.push('the source was altered');
      return trial;
    } finally {
      link.close();
      await server.stop();
    }
  });
}

/** Small, empty and large files, some of them with an older file of the same size to replace. */
function layOut(root: string, random: Random) {
  const [source, destination] = [join(root, 'source'), join(root, 'destination')];
  const sizes: Record<string, number> = { empty: 0, large: Math.round(8e6 + 12e6 * random()) };
  for (let index = 0; index < 40; index++)
    sizes[`${index % 4 ? '' : 'sub dir/'}file ${index}`] = Math.round(2e5 * random() ** 2);
  writeTree(source, sizes, 'new');
  mkdirSync(destination);
  for (const folder of [root, destination]) chmodSync(folder, 0o777);
  const replaced = Object.entries(sizes).filter(([name]) => !name.includes('/') && random() < 0.4);
  writeTree(destination, Object.fromEntries(replaced), 'old');
  return { source, destination, before: snapshot(destination) };
}

function journalLength(home: string): number {
  const folder = join(home, 'copies');
  try {
    const [name] = existsSync(folder) ? readdirSync(folder).filter((each) => each.endsWith('.jsonl')) : [];
    return name ? readFileSync(join(folder, name), 'utf8').split('"begun"').length - 1 : 0;
  } catch {
    // The copy has just finished, and removed it.
    return 0;
  }
}

const pick = <T>(choices: readonly T[], random: Random): T => choices[Math.floor(random() * choices.length)] as T;
