import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CopyDecision } from '../../index.js';
import { streamsOf, toMbps } from '../../logs/record.js';
import { snapshot } from '../support/dataset.js';
import type { Contestant } from './contestants.js';
import type { Dataset } from './datasets.js';
import { bytesIn, emptyFolder, type Protocol, ROOT, startOn } from './lab.js';
import { watchSteal } from './steal.js';

export interface Run {
  name: string;
  setting: string;
  mbps: number;
  seconds: number;
  /** False when it was cut off at the time limit. Its rate is then that of the bytes it had written. */
  finished: boolean;
  stolen: number;
  decisions: CopyDecision[];
}

/** Times one whole command, and checks every byte that it claims to have copied. */
export async function race(
  protocol: Protocol,
  contestant: Contestant,
  dataset: Dataset,
  limitSeconds: number,
): Promise<Run> {
  const destination = emptyFolder(join(ROOT, 'dst', 'copy'));
  const command = contestant.command(dataset, destination);
  const started = performance.now();
  const stolenShare = watchSteal();
  const running = startOn(protocol, command);
  let cutOff: { bytes: number; at: number } | undefined;
  const timer = setTimeout(() => {
    cutOff = { at: performance.now(), bytes: bytesIn(destination) };
    running.kill();
  }, limitSeconds * 1000);
  const { exitCode, stdout, stderr } = await running;
  const ended = cutOff?.at ?? performance.now();
  clearTimeout(timer);
  if (cutOff) await untilStill(destination);

  if (!cutOff && exitCode !== 0) throw new Error(`${contestant.name} failed: ${stderr}\n${stdout}`);
  if (!cutOff && JSON.stringify(snapshot(destination)) !== JSON.stringify(dataset.hashes)) {
    throw new Error(`${contestant.name} left files that differ from the source`);
  }
  // A rival's training is nightly work, as is our analysis.
  const { decisions = [], trainingSeconds = 0 } = stdout.startsWith('{') ? JSON.parse(stdout) : {};
  const seconds = (ended - started) / 1000 - trainingSeconds;
  const last: CopyDecision | undefined = decisions.at(-1);
  const setting = contestant.setting ?? (last ? `ended on ${streamsOf(last)} streams` : '');
  const run = {
    name: contestant.name,
    setting,
    mbps: toMbps(cutOff?.bytes ?? dataset.bytes, seconds),
    seconds,
    finished: !cutOff,
    stolen: stolenShare(),
    decisions,
  };
  console.error(
    `  ${run.mbps.toFixed(1).padStart(6)} Mbps ${seconds.toFixed(1).padStart(5)} s  ${run.name} (${setting}), ${Math.round(100 * run.stolen)}% stolen`,
  );
  return run;
}

/** Servers work off their pipelined commands after the client has gone. */
async function untilStill(folder: string): Promise<void> {
  for (let before = -1; before !== bytesIn(folder); await sleep(500)) before = bytesIn(folder);
}
