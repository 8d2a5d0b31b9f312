// Node's own spawn does all that is needed here, and loading execa would put off every copy by over a tenth of a second.
import { type ChildProcessWithoutNullStreams, execFile, spawn } from 'node:child_process';
import { constants } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { firstUsable } from './first-usable.js';
import { asTransferError } from './transfer-error.js';

/** The file and first arguments that start a transfer tool. */
export type Program = [file: string, ...leadingArguments: string[]];

export interface ProgramRun {
  args: readonly string[];
  /** Goes through a pipe, so passwords in it touch neither the disk nor the process table. */
  input: string;
  /** By default, our own. */
  env?: Record<string, string | undefined>;
  /** An open file that the tool gets as its descriptor 3. */
  descriptor?: number;
  /** Kills the tool, and whatever it has started. */
  signal: AbortSignal;
  onOutput(text: string): void;
  onErrorOutput(text: string): void;
}

/** Null if it is not on the PATH. */
export async function findProgram(name: string): Promise<Program | null> {
  const [tool, setpriv] = await Promise.all([findOnPath(name), findOnPath('setpriv')]);
  if (!tool) return null;
  // Were we killed outright, an orphaned tool would go on writing under the feet of the next run.
  return setpriv && (await knowsParentDeathSignal(setpriv)) ? [setpriv, '--pdeathsig', 'KILL', tool] : [tool];
}

/** Gives the exit code, or the name of the signal that ended the tool. */
export function runProgram([file, ...leading]: Program, run: ProgramRun): Promise<number | string> {
  const { args, input, env, descriptor, signal } = run;
  signal.throwIfAborted();
  return new Promise<number | string>((resolve, reject) => {
    const stdio = ['pipe', 'pipe', 'pipe', descriptor ?? 'ignore'] as const;
    // A process group of its own lets one signal reach its children, such as ssh.
    const child = spawn(file, [...leading, ...args], {
      detached: true,
      env,
      stdio: [...stdio],
    }) as ChildProcessWithoutNullStreams;
    const kill = (): void => killGroup(child.pid);
    child.once('error', (error) => reject(asTransferError(error)));
    // Out of file descriptors, a child has no pipes, and only its error is to come.
    if (child.pid === undefined) return;
    signal.addEventListener('abort', kill);
    child.once('exit', kill).once('close', (exitCode, killedBy) => {
      signal.removeEventListener('abort', kill);
      resolve(exitCode ?? killedBy ?? 'unknown');
    });
    child.stdout.setEncoding('utf8').on('data', run.onOutput);
    child.stderr.setEncoding('utf8').on('data', run.onErrorOutput);
    // A tool that leaves before it has read its input says why by itself.
    child.stdin.on('error', () => {}).end(input);
  });
}

function killGroup(pid: number | undefined): void {
  try {
    if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // Already gone.
  }
}

async function knowsParentDeathSignal(setpriv: string): Promise<boolean> {
  const help = await promisify(execFile)(setpriv, ['--help']).catch(() => null);
  return help?.stdout.includes('--pdeathsig') ?? false;
}

function findOnPath(name: string): Promise<string | undefined> {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return firstUsable(
    folders.map((folder) => join(folder, name)),
    constants.X_OK,
  );
}
