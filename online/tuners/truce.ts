import { type Setting, streamsOf } from '../../logs/record.js';
import type { Evidence } from '../evidence.js';
import { CROWD } from './moves.js';
import type { Measurement } from './tuner.js';

/** Rates within this ratio of each other count as the same. */
const CLEARLY = 1.15;

/**
 * Once the link has carried more than it gives now, further streams can only take from neighbours, who may answer in
 * kind. So a fall is answered with no more than a crowd, or twice the streams that gave that peak.
 */
export class Truce {
  private peak = { mbps: 0, streams: 0 };

  note(setting: Setting, mbps: number): void {
    if (mbps > CLEARLY * this.peak.mbps) this.peak = { mbps, streams: streamsOf(setting) };
  }

  /** The evidence, with limits for a search that starts here. */
  bound(latest: Measurement, evidence: Evidence): Evidence {
    const streams = streamsOf(latest.setting);
    if (CLEARLY * latest.throughputMbps > this.peak.mbps) return evidence;
    const maxStreams = Math.min(evidence.limits.maxStreams, Math.max(CROWD, 2 * this.peak.streams, streams));
    return { ...evidence, limits: { ...evidence.limits, maxStreams } };
  }
}
