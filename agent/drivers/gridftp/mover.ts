import { sumOf } from '../../../offline/statistics.js';
import type { Batch, Mover, Piece, Watcher } from '../driver.js';
import { type Program, runProgram } from '../program.js';
import { TransferError } from '../transfer-error.js';
import { readFailures } from './failures.js';
import type { Growth } from './growth.js';
import { lengthOf } from './growth-sample.js';
import { settingFlags } from './setting-flags.js';
import { signsOfLife } from './signs-of-life.js';

// The tool reads each URL of a list into 512 bytes, unchecked.
const MAX_LISTED_URL = 500;
const MAX_ERROR_TEXT = 2 ** 24;

export function createMover(tool: Program, toolFlags: readonly string[], growth: Growth): Mover {
  return {
    async move(batch, watcher) {
      const run = (pieces: Piece[], args: string[], input: string): Promise<void> =>
        runTool(tool, [...toolFlags, ...args], input, { ...batch, pieces }, growth, watcher);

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
  tool: Program,
  what: string[],
  input: string,
  { pieces, setting, signal }: Batch,
  growth: Growth,
  watcher: Watcher,
): Promise<void> {
  // With pipelining, -c hangs on a missing source.
  const carriesOn = setting.pp === 0;
  let [reported, errorText] = [0, ''];
  const reached = (bytes: number): void => {
    if (bytes > reported) watcher.progress(bytes - reported);
    reported = Math.max(reported, bytes);
  };
  const running = runProgram(tool, {
    args: [...settingFlags(setting), '-vb', ...(carriesOn ? ['-c'] : []), ...what],
    input,
    signal,
    onOutput: signsOfLife(() => watcher.progress(0)),
    onErrorOutput: (text) => {
      errorText = (errorText + text).slice(-MAX_ERROR_TEXT);
    },
  });
  const exit = await running.finally(growth.watch({ pieces, setting }, reached));

  if (exit === 0) {
    reached(sumOf(pieces, lengthOf));
    for (const piece of pieces) watcher.moved(piece);
    return;
  }
  signal.throwIfAborted();
  const { blamed, unexplained, restSucceeded } = readFailures(errorText, pieces);
  for (const [piece, error] of blamed) watcher.failed(piece, error);
  if (restSucceeded && exit === 1) {
    for (const piece of pieces) if (!blamed.has(piece)) watcher.moved(piece);
    return;
  }
  if (unexplained?.kind === 'unsupported') {
    for (const piece of pieces) if (piece.range) watcher.failed(piece, unexplained);
  }
  throw unexplained ?? new TransferError('transient', `globus-url-copy stopped early (${exit})`);
}
