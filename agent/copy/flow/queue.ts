import type { Setting } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import { type ByteRange, MIN_PART_BYTES } from '../../drivers/driver.js';
import { now } from '../clock.js';
import type { FileJob } from '../file-job.js';
import { totalLength } from '../ranges.js';

export const MIN_SIZE_TO_CUT = 4 * 2 ** 20;
const MIN_EXACT_PART_BYTES = 2 ** 15;
export const MAX_PIECES = 20_000;
/** A file that is over by less than this factor goes in whole, rather than leave a scrap for later. */
const SLACK = 1.5;
/** A file is long if it is so many times the mean, and such a share of its class. */
const LONG = { timesMean: 4, share: 0.01 };

/** A file, or a part of one, that has been handed to a batch. */
export interface Task {
  file: FileJob;
  range: ByteRange | null;
}

export const bytesOf = ({ file, range }: Task): number => range?.length ?? file.expectedSize;

/** The files of one size class that still have bytes to hand out. */
export class Queue {
  /** Not yet handed out. */
  bytes = 0;
  /** The next file is the last, where taking it is cheap. */
  private ready: FileJob[] = [];
  private resting: { file: FileJob; until: number }[] = [];
  private suspects: FileJob[][] = [];

  constructor(files: readonly FileJob[]) {
    for (const file of longestFirst(files).reverse()) this.add(file);
  }

  /** How many files could go now. */
  get length(): number {
    return this.ready.length + this.suspects.reduce((sum, group) => sum + group.length, 0);
  }

  /** Those that rest before another try too. */
  get waiting(): number {
    return this.length + this.resting.length;
  }

  /** Puts a file at the front, unless it is in line already. */
  add(file: FileJob, afterSeconds = 0): void {
    if (!this.admit(file)) return;
    if (afterSeconds > 0) this.resting.push({ file, until: now() + afterSeconds });
    else this.ready.push(file);
  }

  /** Takes back a task that was not moved. It is for the caller to add the file again. */
  giveBack({ file, range }: Task): void {
    if (!range) return;
    file.uncut?.unshift(range);
    if (file.queued) this.bytes += range.length;
  }

  /** These files go in a batch of their own, to find out which of them is at fault. */
  isolate(files: readonly FileJob[]): void {
    const group = files.filter((file) => this.admit(file));
    if (group.length > 0) this.suspects.push(group);
  }

  withdraw(file: FileJob): void {
    if (!file.queued) return;
    const others = (files: FileJob[]): FileJob[] => files.filter((other) => other !== file);
    this.ready = others(this.ready);
    this.suspects = this.suspects.map(others).filter((group) => group.length > 0);
    this.resting = this.resting.filter((entry) => entry.file !== file);
    this.dismiss(file);
  }

  /** Takes out those of these files that wait their turn with nothing under way, and gives them. */
  takeBack(files: ReadonlySet<FileJob>): FileJob[] {
    const taken = this.ready.filter((file) => files.has(file) && file.busy === 0);
    for (const file of taken) this.dismiss(file);
    this.ready = this.ready.filter(({ queued }) => queued);
    return taken;
  }

  wakeRested(): void {
    const time = now();
    for (const { file, until } of this.resting) if (until <= time) this.ready.push(file);
    this.resting = this.resting.filter(({ until }) => until > time);
  }

  get hasSuspects(): boolean {
    return this.suspects.length > 0;
  }

  /**
   * Cuts a batch of about `bytes`, in whole rounds of cc files. A file that would keep one channel busy for longer than
   * the batch gives just a part, so that all channels finish together and no file is in a batch twice.
   */
  take(bytes: number, { cc, p }: Setting, avoid?: ReadonlySet<FileJob>, isExact = false): Task[] {
    const suspects = this.suspects.pop();
    const line = suspects ?? this.ready;
    const wanted = Math.min(bytes, this.bytes);
    const [leastPart, leastCut] = isExact ? [MIN_EXACT_PART_BYTES, 0] : [MIN_PART_BYTES * p, MIN_SIZE_TO_CUT];
    const partBytes = Math.ceil(Math.max(wanted / Math.min(cc, line.length), leastPart));
    const tasks: Task[] = [];
    const passedOver: FileJob[] = [];
    let taken = 0;
    const isFull = (): boolean =>
      !suspects && tasks.length % cc === 0 && (taken > wanted * 0.99 || tasks.length >= MAX_PIECES);
    const takesAll = wanted === this.bytes && line.length <= MAX_PIECES;
    while (takesAll || !isFull()) {
      const file = line.pop();
      if (!file) break;
      if (!suspects && avoid?.has(file)) {
        passedOver.push(file);
        continue;
      }
      this.dismiss(file);
      const task = { file, range: cut(file, partBytes, leastCut) };
      tasks.push(task);
      taken += bytesOf(task);
    }
    this.ready.push(...passedOver.reverse());
    for (const { file } of tasks.toReversed()) if (file.uncut?.length) this.add(file);
    return tasks;
  }

  /** Takes whole files by their number, since their sizes may be unknown. */
  takeWhole(count: number): Task[] {
    const files = this.suspects.pop() ?? this.ready.splice(-count).reverse();
    for (const file of files) this.dismiss(file);
    return files.map((file) => ({ file, range: null }));
  }

  private admit(file: FileJob): boolean {
    if (file.queued) return false;
    file.queued = true;
    this.bytes += uncutBytes(file);
    return true;
  }

  private dismiss(file: FileJob): void {
    file.queued = false;
    this.bytes -= uncutBytes(file);
  }
}

/** A long file that came last would trail on its own few streams. The rest keep their order, so that samples stay alike. */
function longestFirst(files: readonly FileJob[]): FileJob[] {
  const total = sumOf(files, uncutBytes);
  const least = Math.max(MIN_SIZE_TO_CUT, (LONG.timesMean * total) / files.length, LONG.share * total);
  const long = files.filter((file) => uncutBytes(file) >= least).sort((a, b) => uncutBytes(b) - uncutBytes(a));
  return [...long, ...files.filter((file) => uncutBytes(file) < least)];
}

const uncutBytes = (file: FileJob): number => (file.uncut ? totalLength(file.uncut) : file.expectedSize);

function cut(file: FileJob, partBytes: number, leastSize: number): ByteRange | null {
  const size = file.expectedSize;
  if (file.ranges && size >= leastSize && size > partBytes * SLACK) file.uncut ??= [{ offset: 0, length: size }];
  const next = file.uncut?.shift();
  if (!next || next.length <= partBytes * SLACK) return next ?? null;
  file.uncut?.unshift({ offset: next.offset + partBytes, length: next.length - partBytes });
  return { offset: next.offset, length: partBytes };
}
