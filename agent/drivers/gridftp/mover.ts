import { execa } from 'execa';
import type { Batch, Mover, Piece, Watcher } from '../driver.js';
import { TransferError } from '../transfer-error.js';
import { readFailures } from './failures.js';
import type { Launcher } from './launcher.js';
import { progressReader } from './progress.js';
import { settingFlags } from './setting-flags.js';

// The tool reads each URL of a list into 512 bytes, unchecked.
const MAX_LISTED_URL = 500;
const MAX_ERROR_TEXT = 2 ** 24;

export function createMover(launcher: Launcher, toolFlags: readonly string[]): Mover {
  return {
    async move(batch, watcher) {
      const run = (pieces: Piece[], what: string[], input: string): Promise<void> =>
        runTool(launcher, [...toolFlags, ...what], input, { ...batch, pieces }, watcher);

      const listed = batch.pieces.filter(fitsInList);
      if (listed.length > 0) await run(listed, ['-f', '-'], listed.map(listLine).join(''));
      for (const piece of batch.pieces.filter((each) => !fitsInList(each))) await run([piece], asArguments(piece), '');
    },
  };
}

const fitsInList = ({ source, target }: Piece): boolean => Math.max(source.length, target.length) <= MAX_LISTED_URL;

const listLine = ({ source, target, range }: Piece): string =>
  `${source} ${target}${range ? ` ${range.offset},${range.length}` : ''}\n`;

const asArguments = ({ source, target, range }: Piece): string[] => [
  ...(range ? ['-off', String(range.offset), '-len', String(range.length)] : []),
  source,
  target,
];

async function runTool(
  [program, ...leading]: Launcher,
  what: string[],
  input: string,
  { pieces, setting, signal }: Batch,
  watcher: Watcher,
): Promise<void> {
  signal.throwIfAborted();
  // With pipelining, -c hangs on a missing source.
  const carriesOn = setting.pp === 0;
  const flags = [...settingFlags(setting), '-vb', ...(carriesOn ? ['-c'] : [])];
  // The list goes through a pipe, so passwords in it touch neither the disk nor the process table.
  // A process group of its own lets one signal reach the ssh processes that the tool starts.
  const tool = execa(program, [...leading, ...flags, ...what], { input, detached: true, buffer: false, reject: false });

  let errorText = '';
  tool.stdout.setEncoding('utf8').on('data', progressReader(pieces, watcher));
  tool.stderr.setEncoding('utf8').on('data', (text: string) => {
    errorText = (errorText + text).slice(-MAX_ERROR_TEXT);
  });
  const kill = (): void => killGroup(tool.pid);
  signal.addEventListener('abort', kill);
  tool.once('exit', kill);
  const { exitCode, signal: killedBy } = await tool;
  signal.removeEventListener('abort', kill);

  if (exitCode === 0) {
    for (const piece of pieces) watcher.moved(piece);
    return;
  }
  signal.throwIfAborted();
  const { blamed, unexplained, restSucceeded } = readFailures(errorText, pieces);
  for (const [piece, error] of blamed) watcher.failed(piece, error);
  if (restSucceeded && exitCode === 1) {
    for (const piece of pieces) if (!blamed.has(piece)) watcher.moved(piece);
    return;
  }
  if (unexplained?.kind === 'unsupported') {
    for (const piece of pieces) if (piece.range) watcher.failed(piece, unexplained);
  }
  throw unexplained ?? new TransferError('transient', `globus-url-copy stopped early (${killedBy ?? exitCode})`);
}

function killGroup(pid: number | undefined): void {
  try {
    if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // Already gone.
  }
}
