import type { Setting } from '../../../logs/record.js';
import type { BatchRun } from './batch-run.js';

/** A rate measured at one setting. */
export interface Reading {
  setting: Setting;
  bytesPerSecond: number;
  seconds: number;
  /** False when it was too brief to tune by. It still helps to size the next batch. */
  reliable: boolean;
}

/** A stretch of work at one setting, as history should remember it. */
export interface Stretch {
  setting: Setting;
  /** On the copy's clock. */
  startedAt: number;
  seconds: number;
  bytes: number;
}

export interface PacerListener {
  reading(reading: Reading): void;
  stretch(stretch: Stretch): void;
}

export interface Pace {
  sampling: boolean;
  /** True when the next setting hangs on the batch under way, and is as likely as not to differ. */
  awaitsSample: boolean;
  /** The best guess at the present rate. */
  bytesPerSecond: number;
  /** Of the work not yet handed out. */
  remainingSeconds: number;
  /** How long cc files of the mean size take. */
  roundSeconds: number;
  /** False when the limits leave no room for two batches at once. */
  mayOverlap: boolean;
}

/** Times a flow's batches and measures its rate. How depends on whether its driver is continuous. */
export interface Pacer {
  started(run: BatchRun): void;
  /** Also called, with no bytes, when a run ends. */
  progress(run: BatchRun, bytes: number): void;
  /** Something failed, so what is being measured says nothing about the setting. */
  spoil(): void;
  /** Takes any reading that is due. */
  measure(pace: Pace): void;
  isTimeForNext(pace: Pace): boolean;
  batchSeconds(pace: Pace): number;
  /** Reports what has not been reported yet. */
  finish(): void;
}
