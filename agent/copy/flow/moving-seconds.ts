/** A stretch of work without its start-up. That is an estimate, so it may not take more than two thirds. */
export const movingSeconds = (wholeSeconds: number, startSeconds: number): number =>
  Math.max(wholeSeconds - startSeconds, wholeSeconds / 3);
