import { type Setting, streamsOf } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import type { Decision, Measurement, Tuner } from '../../../online/tuners/tuner.js';
import { now } from '../clock.js';
import type { Caps } from '../settings.js';
import { Throttle } from './throttle.js';

const MAX_WIDENED_P = 64;

export interface Circumstances {
  /** This flow's share of the copy's caps. */
  caps: Caps;
  /** How many files are left to share the streams, or null if they should not get more than one each. */
  filesToWiden: number | null;
}

/** Turns a tuner's decisions into the settings that run, which refusals, caps and the last few files may alter. */
export class Steering {
  private decision: Decision;
  private isNovel: boolean;
  private readonly throttle = new Throttle();
  private announced: { setting: Setting; sampling: boolean } | undefined;
  /** The setting that ran for the present decision, unless refusals held it down. */
  private trial: Setting | undefined;

  constructor(
    private readonly tuner: Tuner,
    private readonly announce: (setting: Setting, reason: string) => void,
  ) {
    this.decision = tuner.start();
    this.isNovel = this.decision.expectedMbps === null;
  }

  get sampling(): boolean {
    return this.decision.sampling || this.isThrottled;
  }

  /** A sample of what history advises, or of the setting in use, mostly confirms it, so the link need not wait. */
  get awaitsSample(): boolean {
    return this.decision.sampling && this.isNovel;
  }

  get expectedMbps(): number | null {
    return this.decision.expectedMbps;
  }

  /** The setting that would run now. */
  propose(circumstances: Circumstances): Setting {
    return this.fit(circumstances).setting;
  }

  /** The setting to run, which is announced if it is news. */
  commit(circumstances: Circumstances): Setting {
    const { setting, reason } = this.fit(circumstances);
    const { sampling } = this.decision;
    const { announced } = this;
    if (!announced || !sameSetting(setting, announced.setting) || (announced.sampling && !sampling)) {
      this.announce(setting, reason);
    }
    this.announced = { setting, sampling };
    this.trial = this.isThrottled ? undefined : setting;
    return setting;
  }

  observe(measurement: Measurement): void {
    this.throttle.succeeded(measurement.setting, now());
    // A batch that began before the last decision cannot answer it.
    if (!this.trial || !sameSetting(this.trial, measurement.setting)) return;
    const { setting } = this.decision;
    this.decision = this.tuner.observe({ ...measurement, setting });
    this.isNovel = !sameSetting(setting, this.decision.setting);
    if (this.isNovel) this.trial = undefined;
  }

  refused(setting: Setting): void {
    this.throttle.refused(setting, now());
    if (this.isThrottled) this.trial = undefined;
  }

  private get isThrottled(): boolean {
    return streamsOf(this.decision.setting) > this.throttle.ceiling;
  }

  private fit({ caps, filesToWiden }: Circumstances): { setting: Setting; reason: string } {
    const { setting: wanted, reason } = this.decision;
    const streams = Math.min(caps.streams, this.throttle.ceiling);
    const cc = Math.min(wanted.cc, caps.cc, streams);
    const capped = { ...wanted, cc, p: Math.min(wanted.p, caps.p, Math.floor(streams / cc)) };
    if (this.isThrottled) {
      return {
        setting: capped,
        reason: `The server refused requests, so streams are held to ${streams} until that stops.`,
      };
    }
    const widened = filesToWiden ? widen(capped, filesToWiden, caps.p) : capped;
    if (!sameSetting(widened, capped)) {
      return { setting: widened, reason: `${reason} Few files are left, so each gets more of the streams.` };
    }
    return { setting: capped, reason: sameSetting(capped, wanted) ? reason : `${reason} Lowered to fit the limits.` };
  }
}

/** Moves streams from cc to p by powers of two, so the setting changes only a few times as the files run out. */
function widen(setting: Setting, files: number, maxP: number): Setting {
  const room = Math.min(setting.cc / files, Math.min(maxP, MAX_WIDENED_P) / setting.p);
  const factor = 2 ** Math.max(0, Math.floor(Math.log2(room)));
  return { ...setting, cc: Math.floor(setting.cc / factor), p: setting.p * factor };
}
