import { type Setting, streamsOf, toMbps } from '../../logs/record.js';
import type { Evidence } from '../evidence.js';
import { withinLimits } from '../limits.js';
import { describeMbps } from '../wording.js';
import type { Decision, Measurement, Tuner } from './tuner.js';

/** Of the cap: a rate that reaches it, one that noise cannot explain, and what streams are chosen to be able to give. */
const REACHED = 0.96;
const FAR_SHORT = 0.8;
const HEADROOM = 1.15;
/** A change of the cap by less than this factor is no news. */
const SAME_CAP = 1.04;
/** One lucky reading must not cost the copy its rate. */
const READINGS_TO_TRIM = 3;
/** A trial of fewer streams keeps this part of them, so that one that fails costs little. */
const KEPT_ON_TRIAL = 0.75;
/** For this long, a stream is taken to give no more than it did when the cap was missed. */
const MEMORY_SECONDS = 60;
/** Guesses are low, since spare streams are soon given up, and time lost below the cap is lost for good. */
const GUESSED = { windowBytes: 2 ** 18, roundTripsPerWindow: 2 };

/**
 * Reaches a cap with the fewest streams. The rate is taken to grow in proportion to them, which is the most that it can
 * do, so a shortfall says how many are needed at least. A cap that even the usual first setting would miss is no limit,
 * and a tuner from `uncapped` takes over until the cap is reached.
 */
export function cappedTuner(uncapped: () => Tuner, evidence: Evidence, capMbps: () => number): Tuner {
  const { pinned } = evidence.limits;
  if (pinned.cc !== undefined && pinned.p !== undefined) return uncapped();
  return new CappedTuner(uncapped, evidence, capMbps);
}

class CappedTuner implements Tuner {
  private readonly usual: Setting;
  /** The usual streams, or those with which the uncapped tuner reached the cap. */
  private most: number;
  private free: Tuner | undefined;
  private cap = 0;
  private limit: { mbpsPerStream: number; ageSeconds: number } | undefined;
  private wasShort = false;
  /** The latest rates of the present setting, since it last fell short. */
  private reached: number[] = [];

  constructor(
    private readonly uncapped: () => Tuner,
    private readonly evidence: Evidence,
    private readonly capMbps: () => number,
  ) {
    this.usual = uncapped().start().setting;
    this.most = streamsOf(this.usual);
  }

  start(): Decision {
    this.cap = this.capMbps();
    const { most } = this;
    let streams = 1;
    while (streams <= most && this.guessMbps(this.settingOf(streams)) < HEADROOM * this.cap) streams++;
    if (streams > most) return this.release();
    return this.decide(streams, `The fewest streams that should reach ${this.goal}.`);
  }

  observe(measurement: Measurement): Decision {
    const { setting, throughputMbps: mbps, seconds } = measurement;
    const streams = streamsOf(setting);
    const before = this.cap;
    this.cap = this.capMbps() || before;
    if (this.limit) this.limit.ageSeconds += seconds;
    if (this.limit && this.limit.ageSeconds > MEMORY_SECONDS) this.limit = undefined;
    if (this.free && mbps < REACHED * this.cap) return this.free.observe(measurement);
    if (this.free) this.most = Math.max(streams, streamsOf(this.usual));
    this.free = undefined;

    // The reading is partly of the old cap, and so says nothing of what the streams can do.
    if (this.cap > SAME_CAP * before || SAME_CAP * this.cap < before) {
      const inProportion = Math.min(streams, Math.ceil((streams * this.cap) / before));
      const needed = Math.min(this.needed() ?? inProportion, this.most);
      return this.decide(needed, `The fewest streams that should reach ${this.goal}.`);
    }
    const isShort = mbps < REACHED * this.cap;
    const isSure = this.wasShort || mbps < FAR_SHORT * this.cap;
    this.wasShort = isShort && !isSure;
    if (!isShort) return this.trim(streams, mbps);
    return isSure && mbps > 0 ? this.add(streams, mbps) : this.decide(streams, `Measuring again against ${this.goal}.`);
  }

  private add(streams: number, mbps: number): Decision {
    if (streams >= this.most) return this.release();
    this.limit = { mbpsPerStream: mbps / streams, ageSeconds: 0 };
    const needed = Math.min(this.needed() ?? streams, this.most);
    return this.decide(needed, `${describeMbps(mbps)} is short of ${this.goal}, so adding streams.`);
  }

  private trim(streams: number, mbps: number): Decision {
    const reached = [...this.reached, mbps].slice(-READINGS_TO_TRIM);
    // A rate above the cap is what the streams gave while they were let run, which spares a blind trial.
    const ample = Math.ceil((streams * HEADROOM * this.cap) / Math.min(...reached));
    const isBlind = Math.max(...reached) < HEADROOM * this.cap;
    const onTrial = isBlind ? Math.max(1, Math.floor(KEPT_ON_TRIAL * streams)) : streams;
    const fewer = Math.min(ample, this.needed() ?? onTrial);
    const mayDoWithFewer = streamsOf(this.settingOf(fewer)) < streams;
    if (mayDoWithFewer && reached.length === READINGS_TO_TRIM)
      return this.decide(fewer, `That reaches ${this.goal}, so trying fewer streams.`);
    const decision = this.decide(streams, `The fewest streams that reach ${this.goal}.`);
    this.reached = reached;
    return { ...decision, sampling: mayDoWithFewer };
  }

  private release(): Decision {
    this.free = this.uncapped();
    return this.free.start();
  }

  private needed(): number | undefined {
    return this.limit && Math.ceil((HEADROOM * this.cap) / this.limit.mbpsPerStream);
  }

  private decide(streams: number, reason: string): Decision {
    this.reached = [];
    return { setting: this.settingOf(streams), reason, sampling: true, expectedMbps: this.cap || null };
  }

  private settingOf(streams: number): Setting {
    const { limits } = this.evidence;
    const { cc, pp } = withinLimits({ ...this.usual, cc: Math.ceil(streams / (limits.pinned.p ?? 1)) }, limits);
    return withinLimits({ cc, p: Math.ceil(streams / cc), pp }, limits);
  }

  /** Without history: a stream moves a window, or a file if that is less, every few round trips. */
  private guessMbps(setting: Setting): number {
    const { history, link, fileBytes } = this.evidence;
    if (history && !history.thin) return history.overall.predict(setting).mbps;
    const bytes = setting.cc * Math.min(setting.p * (link.bufferBytes ?? GUESSED.windowBytes), fileBytes ?? Infinity);
    return toMbps(bytes, (GUESSED.roundTripsPerWindow * (link.rttMs ?? 1)) / 1000);
  }

  private get goal(): string {
    return this.cap > 0 ? `the cap of ${describeMbps(this.cap)}` : 'the cap';
  }
}
