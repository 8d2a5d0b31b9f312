// A transfer's shortfall is a sum of parts, each an AR(1) in continuous time, since transfers come at uneven times: a part
// keeps exp(−elapsed / its life) of its value. Four parts lower the whole surface, for minutes to days. Two tilt it, since
// what slows a single stream need not slow the best setting. Six are the weights of three daily harmonics.

const HOUR_MS = 3_600_000;
const HEIGHT_HOURS = [0.05, 0.5, 5, 50];
const TILT_HOURS = [2, 200];
const PASSING_HOURS = [...HEIGHT_HOURS, ...TILT_HOURS];
const HARMONICS = [1, 2, 3];
const DAILY_HOURS = 90 * 24;
export const PASSING_PARTS = PASSING_HOURS.length;
export const PARTS = PASSING_PARTS + 2 * HARMONICS.length;

/** All that a forecast of a path's load needs, whatever the number of records. Plain JSON. */
export interface LoadTrack {
  /** Of one transfer about the load, of each passing part, and of the first daily harmonic. */
  variances: { noise: number; passing: number[]; daily: number };
  /** The time of the last reading, and the parts then: their means, and the lower triangle of their covariance. */
  at: number;
  means: number[];
  covariance: number[];
  /** Fading sums over the readings: their count, their distance from their forecasts, and from the usual load. */
  score: { readings: number; forecastMiss: number; usualMiss: number };
}

/** What some transfers show of the load. */
export interface Reading {
  at: number;
  /** How far they fell below the overall surface, in log throughput. */
  load: number;
  slack: number;
  /** How many transfers it is the mean of. */
  transfers: number;
}

/** How far below the best of its cluster a setting's usual rate is, in log throughput. */
export const slackOf = (usualMbps: number, bestMbps: number): number => Math.max(0, Math.log(bestMbps / usualMbps));

/** A track that has seen nothing. */
export function blankTrack(variances: LoadTrack['variances'], at: number): LoadTrack {
  const covariance = usualVariances(variances).flatMap((variance, part) => [...Array(part).fill(0), variance]);
  const score = { readings: 0, forecastMiss: 0, usualMiss: 0 };
  return { variances, at, means: Array(PARTS).fill(0), covariance, score };
}

/** Of each part, when nothing is known of it. */
export const usualVariances = ({ passing, daily }: LoadTrack['variances']): number[] => [
  ...passing,
  ...HARMONICS.flatMap((harmonic) => [daily / harmonic ** 2, daily / harmonic ** 2]),
];

/** What happens to each part between two times, and how much it adds to the shortfall of a transfer at the second. */
export interface Passage {
  kept: number[];
  weights: number[];
}

export function passage(from: number, to: number, slack: number): Passage {
  const hours = Math.max(0, to - from) / HOUR_MS;
  const kept = PASSING_HOURS.map((life) => Math.exp(-hours / life));
  const weights = PASSING_HOURS.map((_, part) => (part < HEIGHT_HOURS.length ? 1 : slack));
  const dailyKept = Math.exp(-hours / DAILY_HOURS);
  for (const harmonic of HARMONICS) {
    const angle = (2 * Math.PI * harmonic * to) / (24 * HOUR_MS);
    kept.push(dailyKept, dailyKept);
    weights.push(Math.cos(angle), Math.sin(angle));
  }
  return { kept, weights };
}
