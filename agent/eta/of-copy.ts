import type { Eta } from '../../online/eta/estimator.js';
import { counted, describeBytes } from '../../online/wording.js';
import type { CopyStatus } from '../copy/progress/read-status.js';
import { describeSeconds } from '../text/figures.js';

/** By the time that a stopped copy goes on, the load may be another. */
const DOUBT_AFTER_A_STOP = 1.5;
const UNKNOWN = { seconds: null, lowSeconds: null, highSeconds: null, model: 'none', cc: null, p: null, pp: null };

/** The time left of a copy that has begun. If it has no rate of its own yet, `byHistory` times what is left of it. */
export async function ofCopy(status: CopyStatus, now: number, byHistory: () => Promise<Eta | null>): Promise<Eta> {
  const { left, isRunning, isPaused, stalledSeconds, filesLeft, bytesLeft } = status;
  const ageSeconds = Math.max(0, (now - status.at) / 1000);
  const size = bytesLeft > 0 ? `, ${describeBytes(bytesLeft)},` : '';
  const reason = `${stateOf(status, ageSeconds)} It has ${counted(filesLeft, 'file')}${size} left to move.`;
  if (!left) {
    const guess = await byHistory();
    return {
      ...(guess ?? UNKNOWN),
      reason: `${reason} It has no rate of its own to go by. ${guess?.reason ?? ''}`.trim(),
    };
  }
  const isMoving = isRunning && !isPaused && stalledSeconds === 0;
  const fromNow = (seconds: number): number => Math.max(seconds - (isMoving ? ageSeconds : 0), seconds / 2);
  const doubt = isMoving ? 1 : DOUBT_AFTER_A_STOP;
  return {
    ...UNKNOWN,
    seconds: fromNow(left.seconds),
    lowSeconds: fromNow(left.lowSeconds) / doubt,
    highSeconds: fromNow(left.highSeconds) * doubt,
    model: 'running',
    reason: isMoving ? reason : `${reason} The time counts from when it goes on.`,
  };
}

function stateOf({ isRunning, isPaused, stalledSeconds }: CopyStatus, ageSeconds: number): string {
  if (!isRunning) return `The copy stopped ${describeSeconds(ageSeconds)} ago.`;
  if (isPaused) return 'The copy is paused.';
  if (stalledSeconds > 0) return `The copy is running, but nothing has moved for ${describeSeconds(stalledSeconds)}.`;
  return 'The copy is running.';
}
