import { LoadFilter } from './filter.js';
import { type LoadTrack, passage, type Reading } from './track.js';

/** The score looks back over about this many readings. */
const SCORED_READINGS = 300;

/** A track after further readings, oldest first. Each is forecast before it is seen. Those that it has passed are left out. */
export function follow(track: LoadTrack, readings: readonly Reading[]): LoadTrack {
  const fresh = readings.filter(({ at }) => at > track.at);
  if (fresh.length === 0) return track;
  const filter = new LoadFilter(track);
  const kept = 1 - 1 / SCORED_READINGS;
  let { at, score } = track;
  for (const reading of fresh) {
    filter.pass(passage(at, reading.at, reading.slack));
    score = {
      readings: kept * score.readings + 1,
      forecastMiss: kept * score.forecastMiss + Math.abs(reading.load - filter.load),
      usualMiss: kept * score.usualMiss + Math.abs(reading.load),
    };
    filter.see(reading.load, track.variances.noise / reading.transfers);
    at = reading.at;
  }
  return {
    ...track,
    at,
    score,
    means: Array.from(filter.means, short),
    covariance: Array.from(filter.covariance, short),
  };
}

// Every command parses the knowledge.
const short = (value: number): number => Math.round(value * 1e6) / 1e6;
