// A setting can change with no pause: an optimizer steps up, or one run starts while the last drains.

/** Settings are commonly doubled. A smaller change may be channels that drift in and out of step. */
const LEAST_STEP = Math.log(1.4);

/** The indices of the lines at which the number of files in flight changes for good, from `peaksOf` and the counts. */
export function stepsIn(peaks: Int32Array, atStarts: Int32Array): number[] {
  const steps: number[] = [];
  let from = 0;
  let logSum = 0;
  // Lines from `settled` on have all been above the level so far, or all below.
  let settled = 0;
  let side = 0;
  const settleUpTo = (index: number): void => {
    for (; settled < index; settled++) logSum += Math.log(peaks[settled] as number);
  };
  for (const [index, peak] of peaks.entries()) {
    const sideOf = (): number => {
      const change = settled > from ? Math.log(peak) - logSum / (settled - from) : 0;
      return Math.abs(change) < LEAST_STEP ? 0 : Math.sign(change);
    };
    if (sideOf() !== side) settleUpTo(index);
    side = sideOf();
    if (side === 0) settleUpTo(index + 1);
    else if (index + 1 - settled >= filesToShow(peak)) {
      const level = Math.round(Math.exp(logSum / (settled - from)));
      const step = quietestNear(settled, Math.min(settled + level, index), atStarts);
      // Too few files at the old level were only the run getting under way, unless they had ended.
      if (settled - from >= filesToShow(level) || (atStarts[step] === 1 && step - from > 1)) steps.push(step);
      [from, settled, logSum, side] = [step, step, 0, 0];
      settleUpTo(index + 1);
    }
  }
  return steps;
}

export const isStep = (before: number, after: number): boolean => Math.abs(Math.log(after / before)) >= LEAST_STEP;

/** Two rounds of files, so that the last, part round of a run is not taken for a setting. */
const filesToShow = (level: number): number => Math.max(10, 2 * level);

/** The last files of a lower setting see the higher one begin, so the step itself may come a round later. */
function quietestNear(first: number, last: number, atStarts: Int32Array): number {
  let quietest = first;
  for (let index = first; index <= last; index++) {
    if ((atStarts[index] as number) < (atStarts[quietest] as number)) quietest = index;
  }
  return quietest;
}
