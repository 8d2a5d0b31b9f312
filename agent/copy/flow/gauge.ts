import type { Setting } from '../../../logs/record.js';
import type { Timing } from '../../drivers/driver.js';

/** A rate measured at one setting. */
export interface Reading {
  /** Null while batches of unlike settings run side by side. */
  setting: Setting | null;
  bytesPerSecond: number;
  seconds: number;
}

/** Measures a flow: readings for its tuner, and records for history. How depends on its driver. */
export interface Gauge {
  /** What a file of unknown size is likely to hold. */
  readonly fileBytes: number;
  /** Says what the batches add up to now. */
  running(setting: Setting | null | 'idle', at: number): void;
  /** A service gives a timing with its bytes. */
  count(bytes: number, timing?: Timing): void;
  /** Something failed, so what is being measured is dropped. */
  spoil(): void;
  read(sampling: boolean): Reading | null;
  finish(wasStopped: boolean): void;
}
