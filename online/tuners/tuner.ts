import type { Setting } from '../../logs/record.js';

/** Chooses the setting of each batch. The live copy and the replay drive tuners through this alone. */
export interface Tuner {
  /** The setting of the first batch. */
  start(): Decision;
  /** Takes what a batch achieved, and gives the setting of the next. */
  observe(measurement: Measurement): Decision;
}

export interface Decision {
  setting: Setting;
  /** One sentence for a person. */
  reason: string;
  /** True while the tuner is still finding out, and so wants a short batch. */
  sampling: boolean;
  /** What the tuner expects of this setting, if it has grounds to say. */
  expectedMbps: number | null;
}

export interface Measurement {
  /** The setting that ran. Limits, refusals or a batch already under way can make it differ from the last decision. */
  setting: Setting;
  throughputMbps: number;
  /** How long the measurement took. */
  seconds: number;
  /** How long the rest of the copy would take at this rate: what a better setting has to pay back in. */
  remainingSeconds: number;
}
