import type { Setting } from '../../logs/record.js';
import type { Evidence, HistoryEvidence, Level } from '../evidence.js';
import { explainForecast, levelName } from '../explain.js';
import { describeMbps } from '../wording.js';
import { closestLevel, medianLevel, sampleSetting, settingWorthUsing, sideOfBand } from './load-levels.js';
import { recentRatio } from './recent-ratio.js';
import type { Decision, Measurement, Tuner } from './tuner.js';

/** Throughput has left the band for good after three batches on one side of it, or two that took this long. */
const LASTING_SECONDS = 10;
/** A further sample is taken only if the rest of the copy is this many samples long. */
const SAMPLES_TO_PAY_BACK = 3;
const REMEMBERED_BATCHES = 8;

/**
 * Starts at the optimum of the forecast load level, or else the median one. A sample above that level's band rules out it and the heavier
 * levels; one below, it and the lighter ones. Once a level fits, the tuner watches, and chooses again when throughput
 * leaves the band for good. With no history it holds the heuristic setting.
 */
export function adaptiveSampling({ history, heuristic, link }: Evidence): Tuner {
  if (history) return new AdaptiveSampling(history, link.bandwidthMbps);
  const hold = { setting: heuristic, reason: 'No history, so using the BDP heuristic.', sampling: false };
  return {
    start: () => ({ ...hold, expectedMbps: null }),
    observe: () => ({ ...hold, expectedMbps: null }),
  };
}

class AdaptiveSampling implements Tuner {
  private level: Level;
  private setting: Setting;
  /** The levels not yet ruled out. Empty once sampling is over. */
  private candidates: Level[];
  /** Moves the band to where throughput is, when no level explains it. */
  private bandScale = 1;
  private recent: Measurement[] = [];
  /** The latest batches, while they all fall on one side of the band. */
  private strays: Measurement[] = [];

  constructor(
    private readonly history: HistoryEvidence,
    private readonly bandwidthMbps: number | null,
  ) {
    this.candidates = history.levels;
    this.level = history.forecast?.level ?? medianLevel(history);
    this.setting = this.level.optimum;
  }

  start(): Decision {
    const forecast = explainForecast(this.history);
    return this.decide(
      forecast
        ? `${forecast} Starting at the best setting for that.`
        : `Starting at the best setting that history shows for ${this.levelName()}.`,
    );
  }

  observe(measurement: Measurement): Decision {
    if (!(Number.isFinite(measurement.throughputMbps) && measurement.throughputMbps > 0)) {
      return this.decide('The batch moved nothing, which says nothing of the load, so keeping the setting.');
    }
    this.recent = [...this.recent, measurement].slice(-REMEMBERED_BATCHES);
    return this.candidates.length > 0 ? this.bisect(measurement) : this.watch(measurement);
  }

  private bisect(measurement: Measurement): Decision {
    const rate = describeMbps(measurement.throughputMbps);
    const side = sideOfBand(this.level, measurement);
    if (side === 'inside') {
      // Bands overlap, so a neighbouring level may fit better still.
      this.settle(closestLevel(this.candidates, [measurement]) ?? this.level, measurement);
      return this.decide(`${rate} fits ${this.levelName()}, so settling.`);
    }
    const index = this.candidates.indexOf(this.level);
    this.candidates = side === 'above' ? this.candidates.slice(0, index) : this.candidates.slice(index + 1);
    const next = closestLevel(this.candidates, [measurement]);
    if (next && measurement.remainingSeconds >= SAMPLES_TO_PAY_BACK * measurement.seconds) {
      this.level = next;
      this.setting = sampleSetting(next, this.candidates, this.history.samplingRegion());
      return this.decide(`${rate} is ${side} the band, so sampling for ${this.levelName()}.`);
    }
    this.settle(next ?? closestLevel(this.history.levels, this.recent) ?? this.level, measurement);
    return this.decide(`${rate} is ${side} the band; settling on the closest fit, ${this.levelName()}.`);
  }

  private watch(measurement: Measurement): Decision {
    const rate = describeMbps(measurement.throughputMbps);
    const sideOf = (batch: Measurement) => sideOfBand(this.level, batch, this.bandScale);
    const side = sideOf(measurement);
    this.strays = side === 'inside' ? [] : [...this.strays.filter((batch) => sideOf(batch) === side), measurement];
    if (side === 'inside') return this.decide(`${rate} is within the band, so keeping the setting.`);

    const seconds = this.strays.reduce((total, batch) => total + batch.seconds, 0);
    if (this.strays.length < (seconds >= LASTING_SECONDS ? 2 : 3)) {
      return this.decide(`${rate} is ${side} the band, but may be noise, so keeping the setting.`);
    }
    this.recent = this.strays;
    this.settle(closestLevel(this.history.levels, this.recent) ?? this.level, measurement);
    return this.decide(`Throughput has stayed ${side} the band, now at ${rate}, so retuning for ${this.levelName()}.`);
  }

  private settle(level: Level, latest: Measurement): void {
    this.level = level;
    this.setting = settingWorthUsing(level, this.setting, latest);
    this.bandScale = sideOfBand(level, latest) === 'inside' ? 1 : recentRatio(level, this.recent);
    this.candidates = [];
    this.strays = [];
  }

  private decide(reason: string): Decision {
    return { setting: this.setting, reason, sampling: this.candidates.length > 0, expectedMbps: this.expectedMbps() };
  }

  private expectedMbps(): number | null {
    if (this.recent.length === 0) {
      const { mbps, supported } = (this.history.forecast ?? this.level).predict(this.setting);
      return supported ? mbps : null;
    }
    const { mbps } = this.level.predict(this.setting);
    // What was measured outranks a stated bandwidth.
    const ceiling = Math.max(
      this.bandwidthMbps ?? Number.POSITIVE_INFINITY,
      ...this.recent.map((batch) => batch.throughputMbps),
    );
    return Math.min(mbps * recentRatio(this.level, this.recent), ceiling);
  }

  private levelName(): string {
    return levelName(this.history, this.level);
  }
}
