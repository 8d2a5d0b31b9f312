import type { FileTransfer } from '../file-transfer.js';
import type { SuppliedFacts } from '../supplied-facts.js';
import { digestOfName, digestOfNumbers, digestOfText } from './digest.js';

/** Who wrote a line. Where several logged a file, the line of the lowest is the one that counts. */
export const WITNESS = { thirdParty: 0, source: 1, destination: 2 } as const;

/** A line of a per-file log as it is stored and grouped: digests stand in for the names of files, users and jobs. */
export interface FileLine {
  /** The same whenever that line is read, whatever the options. */
  id: number;
  start: number;
  end: number;
  queuedAt: number | null;
  source: string | null;
  destination: string | null;
  tool: string | null;
  witness: number;
  /** Of the file's name without its folder, which differs between the ends. */
  baseName: number | null;
  user: number | null;
  job: number | null;
  bytes: number;
  p: number | null;
  bufferBytes: number | null;
  bandwidthMbps: number | null;
  rttMs: number | null;
  /** Which of the logs now being ingested hold this file. */
  origins: readonly number[];
  /** What the destination calls itself, if its log has this file too. */
  destinationsOwnName: string | null;
}

export const NO_ORIGINS: readonly number[] = [];

export function toFileLine(file: FileTransfer, facts: SuppliedFacts): FileLine {
  const { start, end, source, destination, name, bytes } = file;
  const witness = WITNESS[file.loggedBy ?? 'thirdParty'];
  const ends = digestOfNumbers(digestOfName(source), digestOfName(destination), witness);
  return {
    // It leaves out the fields that a line cut short may lack.
    id: digestOfNumbers(start, end, bytes, digestOfText(name ?? ''), ends),
    start,
    end,
    queuedAt: file.queuedAt ?? null,
    source: source ?? facts.source ?? null,
    destination: destination ?? facts.destination ?? null,
    tool: file.tool ?? facts.tool ?? null,
    witness,
    baseName: name ? digestOfText(name, name.lastIndexOf('/') + 1) : null,
    user: file.user === null ? null : digestOfText(file.user),
    job: file.job === null ? null : digestOfText(file.job),
    bytes,
    p: file.p,
    // A server logs the size that its socket began with, which is not what it may grow to.
    bufferBytes:
      (file.loggedBy ? (facts.bufferBytes ?? file.bufferBytes) : file.bufferBytes) ?? facts.bufferBytes ?? null,
    bandwidthMbps: facts.bandwidthMbps ?? null,
    rttMs: facts.rttMs ?? null,
    origins: NO_ORIGINS,
    destinationsOwnName: null,
  };
}

export const durationOf = ({ start, end }: FileLine): number => end - start;

export const joinedOrigins = (a: readonly number[], b: readonly number[]): readonly number[] =>
  b.length === 0 ? a : a.length === 0 ? b : [...new Set([...a, ...b])];
