import { type Setting, streamsOf } from '../../../logs/record.js';
import { settingKey } from '../../../offline/surface/grid.js';
import { sameSetting } from '../../../online/limits.js';
import type { Decision, Measurement, Tuner } from '../../../online/tuners/tuner.js';
import { now } from '../clock.js';
import type { Caps } from '../settings.js';
import { Throttle } from './throttle.js';

const MAX_WIDENED_P = 64;
/** In log throughput: a change that only a change of load explains. */
const NEWS = 0.4;

export interface Circumstances {
  /** This flow's share of the copy's caps. */
  caps: Caps;
  /** The part of its tuner's streams that it may use. */
  share: number;
  /** How many files are left to share the streams, or null if they should not get more than one each. */
  filesToWiden: number | null;
}

/** Turns a tuner's decisions into the settings that run, which refusals, caps and the last few files may alter. */
export class Steering {
  private decision: Decision;
  private readonly throttle = new Throttle();
  private announced: { setting: Setting; sampling: boolean } | undefined;
  /** The setting that ran for the present decision, unless refusals held it down. */
  private trial: Setting | undefined;
  /** By the setting that ran, what the tuner was last told of it. */
  private readonly told = new Map<string, Measurement>();

  constructor(
    private readonly tuner: Tuner,
    private readonly announce: (setting: Setting, reason: string) => void,
  ) {
    this.decision = tuner.start();
  }

  get sampling(): boolean {
    return this.decision.sampling || this.isThrottled;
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
    const key = settingKey(measurement.setting);
    const isAnswer = this.trial !== undefined && sameSetting(this.trial, measurement.setting);
    const earlier = this.told.get(key);
    // A batch that began before the last decision cannot answer it, but can show that the question is out of date.
    const isNews = earlier && Math.abs(Math.log(measurement.throughputMbps / earlier.throughputMbps)) > NEWS;
    if (!isAnswer && (!isNews || this.isThrottled)) return;
    const before = this.decision.setting;
    const told = { ...measurement, setting: isAnswer ? before : (earlier?.setting ?? before) };
    this.told.set(key, told);
    this.decision = this.tuner.observe(told);
    if (!sameSetting(before, this.decision.setting)) this.trial = undefined;
  }

  refused(setting: Setting): void {
    this.throttle.refused(setting, now());
    if (this.isThrottled) this.trial = undefined;
  }

  private get isThrottled(): boolean {
    return streamsOf(this.decision.setting) > this.throttle.ceiling;
  }

  private fit({ caps, share, filesToWiden }: Circumstances): { setting: Setting; reason: string } {
    const { setting: wanted, reason } = this.decision;
    const streams = Math.min(caps.streams, this.throttle.ceiling, Math.ceil(share * streamsOf(wanted)));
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
    const why = share < 1 ? 'Lowered until the smaller files are done.' : 'Lowered to fit the limits.';
    return { setting: capped, reason: sameSetting(capped, wanted) ? reason : `${reason} ${why}` };
  }
}

/** Moves streams from cc to p by powers of two, so the setting changes only a few times as the files run out. */
function widen(setting: Setting, files: number, maxP: number): Setting {
  const room = Math.min(setting.cc / files, Math.min(maxP, MAX_WIDENED_P) / setting.p);
  const factor = 2 ** Math.max(0, Math.floor(Math.log2(room)));
  return { ...setting, cc: Math.floor(setting.cc / factor), p: setting.p * factor };
}
