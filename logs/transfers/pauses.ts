// Starting a transfer takes several times as many round trips as starting its next file. So a moment with nothing in
// flight lies between two transfers if it is long beside the turnarounds near it.
import type { FileLine } from './file-line.js';
import { quantile } from './in-flight.js';

const TURNAROUNDS_IN_A_PAUSE = 4;
const NEIGHBOURS = 12;
// Anything shorter may be a slow disk, however near the hosts are.
const SHORTEST_PAUSE_MS = 300;

/** Splits a block's lines wherever one transfer seems to have ended and another begun. */
export function splitAtPauses(lines: FileLine[]): FileLine[][] {
  if (lines.length === 1) return [lines];
  const inWholeSeconds = lines.every(({ start, end }) => start % 1000 === 0 && end % 1000 === 0);
  const waits = waitsIn(lines);
  const parts: FileLine[][] = [];
  let from = 0;
  for (const [at, { index, ms, wasIdle }] of waits.entries()) {
    if (!wasIdle || ms <= (inWholeSeconds ? 1000 : SHORTEST_PAUSE_MS)) continue;
    const near = [...waits.slice(Math.max(0, at - NEIGHBOURS), at), ...waits.slice(at + 1, at + 1 + NEIGHBOURS)];
    const turnaround =
      quantile(
        near.map((wait) => wait.ms),
        0.75,
      ) ?? 0;
    if (ms <= TURNAROUNDS_IN_A_PAUSE * turnaround && lines[index]?.job === lines[index - 1]?.job) continue;
    parts.push(lines.slice(from, index));
    from = index;
  }
  return [...parts, lines.slice(from)];
}

interface Wait {
  /** Of the line that ended the wait. */
  index: number;
  ms: number;
  wasIdle: boolean;
}

/** The times from the end of a file to the start of the next. */
function waitsIn(lines: FileLine[]): Wait[] {
  const ends = new Float64Array(lines.map(({ end }) => end)).sort();
  const waits: Wait[] = [];
  let ended = 0;
  for (const [index, { start }] of lines.entries()) {
    const endedBefore = ended;
    while (ended < index && (ends[ended] as number) <= start) ended++;
    if (ended > endedBefore) waits.push({ index, ms: start - (ends[ended - 1] as number), wasIdle: ended === index });
  }
  return waits;
}
