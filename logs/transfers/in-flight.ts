import { durationOf, type FileLine } from './file-line.js';

/** For each of some lines in order of start, how many files were in flight once it had begun. */
export function inFlightAtStarts(lines: readonly FileLine[]): Int32Array {
  const ends = new Float64Array(lines.length);
  for (const [index, line] of lines.entries()) ends[index] = releaseOf(line);
  ends.sort();
  const counts = new Int32Array(lines.length);
  let ended = 0;
  for (const [index, { start }] of lines.entries()) {
    while (ended < index && (ends[ended] as number) <= start) ended++;
    counts[index] = index + 1 - ended;
  }
  return counts;
}

/** For each line, the most files in flight while it ran. Unlike the count at its start, that has no ramp up. */
export function peaksOf(lines: readonly FileLine[], atStarts: Int32Array): Int32Array {
  const peaks = new Int32Array(lines.length);
  // The later lines that each set a new record, the nearest last.
  const records: number[] = [];
  for (let index = lines.length - 1; index >= 0; index--) {
    const count = atStarts[index] as number;
    while (records.length > 0 && (atStarts[records.at(-1) as number] as number) <= count) records.pop();
    const release = releaseOf(lines[index] as FileLine);
    let low = 0;
    for (let high = records.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((lines[records[middle] as number] as FileLine).start < release) high = middle;
      else low = middle + 1;
    }
    records.push(index);
    peaks[index] = atStarts[records[low] as number] as number;
  }
  return peaks;
}

// A channel may begin its next file a moment before it logs the last. That is not one more file in flight.
const releaseOf = (line: FileLine): number => line.end - Math.min(100, 0.05 * durationOf(line));

/** The value that this share of the values do not exceed. */
export function quantile(values: ArrayLike<number>, share: number): number | null {
  if (values.length <= 1) return values[0] ?? null;
  return new Float64Array(values).sort()[Math.floor(share * values.length)] ?? null;
}
