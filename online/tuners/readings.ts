import type { Setting } from '../../logs/record.js';
import { meanOf } from '../../offline/statistics.js';
import { settingKey } from '../../offline/surface/grid.js';
import type { Evidence } from '../evidence.js';
import type { Noise } from './noise.js';
import type { Measurement } from './tuner.js';

/** How wrong a history may be about the ratio of two settings. Clear readings overrule it, and noisy ones do not. */
const DOUBT_OF_HISTORY = 0.12;

/** The log ratio of two settings' rates, and its standard error. */
export interface Comparison {
  gain: number;
  error: number;
}

/** The rates that each setting has given under one load. */
export class Readings {
  private readonly rates = new Map<string, number[]>();

  constructor(
    private readonly evidence: Evidence,
    private readonly noise: Noise,
  ) {}

  add({ setting, throughputMbps }: Measurement): void {
    this.rates.set(settingKey(setting), [...this.ratesAt(setting), throughputMbps]);
  }

  countAt(setting: Setting): number {
    return this.ratesAt(setting).length;
  }

  meanAt(setting: Setting): number {
    return meanOf(this.ratesAt(setting), (mbps) => mbps);
  }

  /** How much faster `to` is than `from`: the readings, and what history measured, each weighted by its precision. */
  compare(from: Setting, to: Setting): Comparison {
    const measured = Math.log(this.meanAt(to) / this.meanAt(from));
    const error = this.noise.deviation * Math.sqrt(1 / this.countAt(from) + 1 / this.countAt(to));
    const { history } = this.evidence;
    if (!history || history.thin || [from, to].some((setting) => history.coverage(setting).records === 0)) {
      return { gain: measured, error };
    }
    const logged = Math.log(history.overall.predict(to).mbps / history.overall.predict(from).mbps);
    const variance = error ** 2 + DOUBT_OF_HISTORY ** 2;
    // A history that the readings flatly contradict is of another link, and gets no say.
    const plausibility = Math.exp(-((logged - measured) ** 2) / (2 * variance));
    const trust = (plausibility * error ** 2) / variance;
    return { gain: measured + trust * (logged - measured), error };
  }

  private ratesAt(setting: Setting): number[] {
    return this.rates.get(settingKey(setting)) ?? [];
  }
}
