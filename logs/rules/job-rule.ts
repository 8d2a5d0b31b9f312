import type { FileLine } from '../transfers/file-line.js';
import { UNKNOWN_ENDPOINT } from '../transfers/rebuild.js';
import type { Mark, Rule } from './rule.js';

/** A job of more files has a mark at each twentieth of them. */
const MOST_MARKS = 20;

/** The rule that some lines of one job and path make, or null if the log's clock shows it as taking no time. */
export function jobRule(lines: FileLine[]): Rule | null {
  const { source, destination, tool, job, bandwidthMbps, rttMs, bufferBytes } = lines[0] as FileLine;
  const firstStart = lines.reduce((first, { start }) => Math.min(first, start), Number.POSITIVE_INFINITY);
  const createdAt = Math.floor(lines.reduce((first, { queuedAt }) => Math.min(first, queuedAt ?? first), firstStart));
  const marks = marksOf(lines, createdAt);
  const { seconds, files, bytes } = marks.at(-1) as Mark;
  const queueSeconds = (Math.floor(firstStart) - createdAt) / 1000;
  if (!(seconds > queueSeconds)) return null;
  // The service shares one concurrency among all the jobs of a link, so a job has no setting of its own.
  const request = {
    source: source ?? UNKNOWN_ENDPOINT,
    destination: destination ?? UNKNOWN_ENDPOINT,
    tool,
    bandwidthMbps,
    rttMs,
    bufferBytes,
    files,
    bytes,
    cc: null,
    p: null,
    pp: null,
    createdAt,
  };
  return { request, seconds, queueSeconds, marks, job, dated: true };
}

function marksOf(lines: FileLine[], createdAt: number): Mark[] {
  const marks: Mark[] = [];
  let [files, bytes] = [0, 0];
  for (const line of lines.toSorted((a, b) => a.end - b.end)) {
    files++;
    bytes += line.bytes;
    if (files * MOST_MARKS >= (marks.length + 1) * lines.length) {
      marks.push({ seconds: (line.end - createdAt) / 1000, files, bytes });
    }
  }
  return marks;
}
