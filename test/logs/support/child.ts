import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';

export const actorCommand = [process.execPath, fileURLToPath(new URL('actor.js', import.meta.url))];

/** Runs one of actor.js's actions in a real process, which ends with the test at the latest. */
export function startActor(args, env = {}) {
  const [node, ...flags] = actorCommand;
  const child = execa(node, [...flags, ...args.map(String)], { env, reject: false });
  onTestFinished(() => {
    child.kill('SIGKILL');
  });
  return child;
}

export const firstOutputOf = (child) =>
  new Promise((resolve) => child.stdout.once('data', (data) => resolve(String(data))));
