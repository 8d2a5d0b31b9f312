import { durationOf, type FileLine } from './file-line.js';
import { inFlightAtStarts, peaksOf, quantile } from './in-flight.js';
import { splitAtPauses } from './pauses.js';
import { isStep, stepsIn } from './steps.js';

/** Files that moved together at one setting. */
export interface Run {
  lines: FileLine[];
  cc: number;
  ms: number;
}

/** The runs in a block's lines. */
export function runsIn(lines: FileLine[]): Run[] {
  const runs = splitAtPauses(lines).flatMap(splitAtSteps);
  // With whole seconds for times, quick files seem to take none. They have no rate of their own, but they did move.
  const timed = runs.filter(({ ms }) => ms > 0);
  if (timed.length === 0) return runs.length > 1 ? splitAtSteps(lines).filter(({ ms }) => ms > 0) : [];
  let earlier = timed[0];
  for (const run of runs) {
    if (run.ms > 0) earlier = run;
    else for (const line of run.lines) earlier?.lines.push(line);
  }
  return timed;
}

function splitAtSteps(lines: FileLine[]): Run[] {
  if (lines.length === 1) return [{ lines, cc: 1, ms: durationOf(lines[0] as FileLine) }];
  const atStarts = inFlightAtStarts(lines);
  const peaks = peaksOf(lines, atStarts);
  // Not quite the highest, which may be a stray file of the same user's.
  const ccOf = (from: number, to = lines.length): number => {
    const own = to - from === lines.length ? peaks : peaksOf(lines.slice(from, to), atStarts.subarray(from, to));
    return Math.min(quantile(own, 0.95) ?? 1, to - from);
  };
  // Files that are quick beside their turnarounds make the count sag and recover within one setting.
  const steps = stepsIn(peaks, atStarts);
  const levels = steps.length > 0 ? [0, ...steps].map((from, index) => ccOf(from, steps[index])) : [];
  const firsts = [0, ...steps.filter((_, index) => isStep(levels[index] ?? 1, levels[index + 1] ?? 1))];
  let carried: FileLine[] = [];
  return firsts.map((from, index) => {
    const to = firsts[index + 1] ?? lines.length;
    const own = lines.slice(from, to);
    const next = lines[to]?.start ?? Number.POSITIVE_INFINITY;
    const ms = timeTaken(own, carried, next);
    carried = [...carried, ...own].filter(({ end }) => end > next);
    return { lines: own, cc: ccOf(from, to), ms };
  });
}

/**
 * From the first start to the last end, for a run that stands alone. One that overlaps its neighbours shared that time
 * with them, so it gets its files' total time over the mean number in flight until the next run began.
 */
function timeTaken(own: FileLine[], carried: FileLine[], next: number): number {
  const from = (own[0] as FileLine).start;
  const lastEnd = own.reduce((latest, { end }) => Math.max(latest, end), from);
  const to = Math.min(next, lastEnd);
  if (to === from || (carried.length === 0 && to === lastEnd)) return lastEnd - from;
  const total = own.reduce((sum, line) => sum + durationOf(line), 0);
  const busy = [...carried, ...own].reduce((sum, { start, end }) => sum + Math.min(end, to) - Math.max(start, from), 0);
  return busy > 0 ? (total * (to - from)) / busy : lastEnd - from;
}
