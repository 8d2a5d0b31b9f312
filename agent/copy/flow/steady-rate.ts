/** A running total of bytes, taken as a file ends. */
export interface Arrival {
  at: number;
  bytes: number;
}

/**
 * The rate of a batch between its first and its latest round of cc files, which leaves out start-up and slow start.
 * Files end in bursts, so each round is averaged: its ends alone would make the rate depend on where a burst was cut.
 */
export function steadyRate(
  arrivals: readonly Arrival[],
  cc: number,
): { bytesPerSecond: number; seconds: number } | null {
  if (arrivals.length < 2 * cc) return null;
  const first = centreOf(arrivals.slice(0, cc));
  const latest = centreOf(arrivals.slice(-cc));
  const seconds = latest.at - first.at;
  return seconds > 0 ? { bytesPerSecond: (latest.bytes - first.bytes) / seconds, seconds } : null;
}

const centreOf = (round: readonly Arrival[]): Arrival => ({
  at: round.reduce((sum, { at }) => sum + at, 0) / round.length,
  bytes: round.reduce((sum, { bytes }) => sum + bytes, 0) / round.length,
});
