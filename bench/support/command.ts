import { fileURLToPath } from 'node:url';
import { execa, type ResultPromise } from 'execa';

/** The built command. `npm run build` makes it. */
export const MAIN = fileURLToPath(new URL('../../dist/agent/cli/main.js', import.meta.url));

/** Starts the command. It never rejects: look at the exit code. */
export const xfertune = (args: string[], env: Record<string, string> = {}): ResultPromise<{ reject: false }> =>
  execa(process.execPath, [MAIN, ...args], { env, reject: false, forceKillAfterDelay: false });

/** Runs the command, which must succeed, and gives what it printed. */
export async function succeed(args: string[]): Promise<string> {
  const { exitCode, stdout, stderr } = await xfertune(args);
  if (exitCode !== 0) throw new Error(`xfertune ${args.join(' ')} exited with ${exitCode}:\n${stderr}\n${stdout}`);
  return stdout;
}
