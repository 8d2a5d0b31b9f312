import { digestOfNumbers } from './digest.js';
import { durationOf, type FileLine } from './file-line.js';
import { CLOCK_SKEW_MS, canBeRenamed, canBeSameFile } from './same-file.js';

/** Gives the line, if any, in which another witness logged the same transfer of a file. */
export type FindCounterpart = (line: FileLine, witness: number) => FileLine | null;

// The ranges of one file share a name and a size, and there may be thousands.
const MOST_COMPARED = 16;

/** Indexes lines that are in order of start. */
export function counterpartsAmong(lines: readonly FileLine[]): FindCounterpart {
  const bySize = indexBy(lines, sizeKey);
  let byName: Map<number, FileLine[]> | undefined;
  return (line, witness) => {
    const sameSize = around(line, bySize.get(sizeKey(line, witness)));
    const [first] = sameSize;
    if (!first) return null;
    if (sameSize.length === 1) {
      const isNamesake = line.baseName !== null && line.baseName === first.baseName;
      // A file may land under another name. Its size then has to single it out at both ends.
      const isRenamed = () => around(line, bySize.get(sizeKey(line))).length === 1 && canBeRenamed(line, first);
      return (isNamesake || isRenamed()) && canBeSameFile(line, first) ? first : null;
    }
    if (line.baseName === null) return null;
    byName ??= indexBy(lines, nameKey);
    let best: FileLine | null = null;
    for (const other of around(line, byName.get(nameKey(line, witness)))) {
      if ((!best || distance(line, other) < distance(line, best)) && canBeSameFile(line, other)) best = other;
    }
    return best;
  };
}

const sizeKey = (line: FileLine, witness = line.witness): number => line.bytes * 4 + witness;

const nameKey = (line: FileLine, witness = line.witness): number =>
  digestOfNumbers(line.bytes, line.baseName ?? 0, witness);

// Clocks that disagree about the time still agree about how long something took.
const distance = (a: FileLine, b: FileLine): number =>
  Math.abs(a.start - b.start) + 100 * Math.abs(durationOf(a) - durationOf(b));

function indexBy(lines: readonly FileLine[], keyOf: (line: FileLine) => number): Map<number, FileLine[]> {
  const index = new Map<number, FileLine[]>();
  for (const line of lines) {
    const key = keyOf(line);
    const alike = index.get(key);
    if (alike) alike.push(line);
    else index.set(key, [line]);
  }
  return index;
}

/** The nearest of `sorted` to a line's start, within the skew. */
function around({ start }: FileLine, sorted: FileLine[] = []): FileLine[] {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as FileLine).start < start) low = middle + 1;
    else high = middle;
  }
  return sorted
    .slice(Math.max(0, low - MOST_COMPARED), low + MOST_COMPARED)
    .filter((other) => Math.abs(other.start - start) <= CLOCK_SKEW_MS);
}
