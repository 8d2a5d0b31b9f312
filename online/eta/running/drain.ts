// Size classes share a link, so their times neither add up nor stand alone. Each goes at its present pace until one
// ends. The others then take up the rate that it leaves: all of it for large files, and less for small ones, which
// wait on round trips.
import { clamp, minBy, sumOf } from '../../../offline/statistics.js';
import type { ClassStanding } from './standing.js';
import type { Work } from './track.js';

/** However short the path, a file is opened, checked and named. */
const LEAST_FILE_SECONDS = 0.001;
const MOST_SHARE_OF_FILES = 0.9;
/** A class takes up free room only as its batches start, which for a process is slow and for a connection quick. */
const STARTS_TO_RETUNE = 3;
/** Where a batch is a process, its files are checked only when it ends. */
const STARTS_PER_LAST_BATCH = 12;
export const FILES_CHECKED_PER_ROUND_TRIP = 40;

/** What cannot be measured before it happens. At 0 each is as usual; 1 is about the worst, and -1 the best. */
export type Luck = number;

interface Busy {
  /** At its present pace. */
  seconds: number;
  bytesPerSecond: number;
  /** The power of the room that others leave, by which it speeds up. */
  uptake: number;
  /** To check and name its last batch, which takes none of the link. */
  checkSeconds: number;
}

/** The seconds until every class has ended, given the rates of each. */
export function drainSeconds(classes: readonly ClassStanding[], perSecond: readonly Work[], luck: Luck): number {
  const link = sumOf(perSecond, ({ bytes }) => bytes);
  const retuning = STARTS_TO_RETUNE * (classes[0]?.startSeconds ?? 0) * 4 ** luck;
  let busy = classes.flatMap((each, index) =>
    each.filesLeft > 0 ? busyOf(each, rateOf(each, index, perSecond), luck) : [],
  );
  let end = Math.max(0, ...classes.map((each) => checkSecondsOf(each, each.filesUnchecked)));
  for (let at = 0; busy.length > 0; ) {
    const used = sumOf(busy, ({ bytesPerSecond }) => bytesPerSecond);
    const speedOf = ({ uptake }: Busy): number => (used > 0 ? Math.max(1, link / used) : 1) ** uptake;
    const first = minBy(busy, (each) => each.seconds / speedOf(each));
    if (!first) return Number.NaN;
    const seconds = first.seconds / speedOf(first);
    at += seconds;
    end = Math.max(end, at + first.checkSeconds);
    busy = busy
      .filter((each) => each !== first)
      .map((each) => ({ ...each, seconds: each.seconds - seconds * speedOf(each) }));
    // Until the others have found their new settings, its part of the link lies idle.
    const idle = used > 0 ? first.bytesPerSecond / used : 0;
    at += idle * Math.min(retuning, Math.max(0, ...busy.map((each) => each.seconds)));
  }
  return end;
}

function busyOf(standing: ClassStanding, rate: Work, luck: Luck): Busy {
  const { bytesLeft, filesLeft, filesUnchecked, rttSeconds, startSeconds, cc } = standing;
  const fileSeconds = Math.max(LEAST_FILE_SECONDS, rttSeconds / cc) * 2 ** luck;
  const shareOfFiles = bytesLeft > 0 && rate.bytes > 0 ? Math.min(MOST_SHARE_OF_FILES, fileSeconds * rate.files) : 1;
  const lastBatch = Math.min(filesLeft + filesUnchecked, rate.files * STARTS_PER_LAST_BATCH * startSeconds);
  return {
    seconds: secondsAlone(standing, rate, shareOfFiles, fileSeconds, luck),
    bytesPerSecond: rate.bytes,
    uptake: clamp(1 - shareOfFiles * (0.6 + 0.5 * luck), 0, 1),
    checkSeconds: checkSecondsOf(standing, lastBatch),
  };
}

const checkSecondsOf = ({ rttSeconds }: ClassStanding, files: number): number =>
  (files * rttSeconds) / FILES_CHECKED_PER_ROUND_TRIP;

/** A class that has yet to move anything is taken to go at a part of the others' rate. */
function rateOf(standing: ClassStanding, index: number, all: readonly Work[]): Work {
  const own = all[index];
  if (own && own.bytes + own.files > 0) return own;
  const bytes = sumOf(all, (each) => each.bytes) / all.length / 2;
  const files =
    standing.bytesLeft > 0
      ? (bytes * standing.filesLeft) / standing.bytesLeft
      : 1 / Math.max(LEAST_FILE_SECONDS, standing.rttSeconds);
  return { bytes, files };
}

/** The files to come may be smaller or larger than those so far, so the time spent on files and on bytes is split. */
function secondsAlone(
  standing: ClassStanding,
  rate: Work,
  shareOfFiles: number,
  fileSeconds: number,
  luck: Luck,
): number {
  const { bytesLeft, filesLeft, longestLeft, cc } = standing;
  const forFiles = filesLeft * (rate.files > 0 ? shareOfFiles / rate.files : fileSeconds);
  if (shareOfFiles === 1) return forFiles;
  const secondsPerByte = (1 - shareOfFiles) / rate.bytes;
  // A last file on its own goes faster than among many, but no faster than they did together.
  const lastFile = longestLeft * secondsPerByte * Math.min(cc, Math.max(1, filesLeft)) ** (0.5 + 0.5 * luck);
  return Math.max(forFiles + bytesLeft * secondsPerByte, lastFile);
}
