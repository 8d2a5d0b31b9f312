import type { Piece, Watcher } from '../driver.js';

/**
 * Reads the output of `-vb`. Its byte counts do not say which file they are for, so a count that equals the length of
 * an unfinished piece is taken as that piece's end, and any other new count as a sign of life. This paces batches and
 * feeds the progress line; no file is ever taken as moved because of it.
 */
export function progressReader(pieces: readonly Piece[], watcher: Watcher): (text: string) => void {
  const unfinished = new Map<number, number>();
  for (const piece of pieces) {
    const length = piece.range?.length ?? piece.size ?? 0;
    unfinished.set(length, (unfinished.get(length) ?? 0) + 1);
  }
  const countsSeen = new Set<number>();
  let partLine = '';

  const readCount = (bytes: number): void => {
    const waiting = unfinished.get(bytes) ?? 0;
    if (waiting > 0) {
      unfinished.set(bytes, waiting - 1);
      watcher.progress(bytes);
    } else if (!countsSeen.has(bytes)) {
      watcher.progress(0);
    }
    countsSeen.add(bytes);
  };

  return (text) => {
    const lines = (partLine + text).split(/[\r\n]/);
    partLine = lines.pop() ?? '';
    for (const line of lines) {
      const count = /^ *(\d+) bytes .* inst$/.exec(line)?.[1];
      if (count) readCount(Number(count));
      else if (line.startsWith('  ')) watcher.progress(0);
    }
  };
}
