import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CopyDecision } from '../../index.js';
import { streamsOf, toMbps } from '../../logs/record.js';
import type { Contestant } from './contestants.js';
import type { Dataset } from './datasets.js';
import { bytesIn, emptyFolder, type Protocol, ROOT, startOn } from './lab.js';

/** A copy seen from outside: the bytes at its destination, each second. */
export interface Trace {
  points: { second: number; bytes: number }[];
  decisions: CopyDecision[];
}

/** Runs a copy for a fixed time. The dataset has to outlast it. */
export async function trace(
  protocol: Protocol,
  contestant: Contestant,
  dataset: Dataset,
  seconds: number,
  folder = 'copy',
): Promise<Trace> {
  const destination = emptyFolder(join(ROOT, 'dst', folder));
  const running = startOn(protocol, contestant.command(dataset, destination));
  const started = performance.now();
  const points = [];
  for (let second = 0; second <= seconds; second++) {
    await sleep(started + second * 1000 - performance.now());
    points.push({ second, bytes: bytesIn(destination) });
  }
  if (running.exitCode !== null) throw new Error(`${contestant.name} ended early: ${(await running).stderr}`);
  running.kill();
  const { stdout } = await running;
  return { points, decisions: stdout.startsWith('{') ? JSON.parse(stdout).decisions : [] };
}

export const mbpsBetween = ({ points }: Trace, from: number, to: number): number =>
  toMbps((points[to]?.bytes ?? NaN) - (points[from]?.bytes ?? NaN), to - from);

export function streamsAt({ decisions }: Trace, second: number): number {
  const decision = decisions.findLast(({ atSeconds }) => atSeconds <= second);
  return decision ? streamsOf(decision) : 0;
}
