import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import type { Setting } from '../../logs/record.js';
import { meanOf, minBy, sumOf } from '../statistics.js';
import { modelLogMbps, type SaturatingModel } from './saturating-model.js';

export interface MeasuredSetting {
  setting: Setting;
  logMbps: number;
  count: number;
}

/** Parameters are logarithms. Each is drawn weakly to its first guess, so that even one record gives a fit. */
const PRIOR_DEVIATION = 2.5;
const SEARCH_RADIUS = 9;
const GUESSED_OVERLOAD_STREAMS = 2000;
const GUESSED_SHARPNESS = 3;
/** Repeats average out the noise but not the model's own error, so no setting can outweigh the rest. */
const MODEL_ERROR = 0.1;
const NOISE = 0.15;
/** Plenty for six parameters. The fit takes time in proportion, and the knots correct the model anyway. */
const MOST_SETTINGS = 48;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Levenberg–Marquardt takes a few steps from two starts, and goes on from the better. It never ends worse than it began. */
export function fitSaturatingModel(all: MeasuredSetting[]): SaturatingModel {
  const guess = firstGuess(all);
  // Multiples of the golden ratio spread evenly, and fall in with no period of a sweep.
  const measured = all.filter((_, index) => (index * GOLDEN_RATIO) % 1 < MOST_SETTINGS / all.length);
  const weights = measured.map(({ count }) => 1 / Math.sqrt(MODEL_ERROR ** 2 + NOISE ** 2 / count));
  // The library takes one input, so x is a row number: first the measurements, then the priors.
  const rows = Array.from({ length: measured.length + guess.length }, (_, row) => row);
  const residualsAt = (parameters: number[]) => {
    const model = toModel(parameters);
    return (row: number): number => {
      const point = measured[row];
      if (point) return (modelLogMbps(model, point.setting) - point.logMbps) * (weights[row] ?? 0);
      const parameter = row - measured.length;
      return ((parameters[parameter] ?? 0) - (guess[parameter] ?? 0)) / PRIOR_DEVIATION;
    };
  };
  const fitFrom = (initialValues: number[], maxIterations: number) =>
    levenbergMarquardt({ x: rows, y: rows.map(() => 0) }, residualsAt, {
      initialValues,
      minValues: guess.map((value) => value - SEARCH_RADIUS),
      maxValues: guess.map((value) => value + SEARCH_RADIUS),
      damping: 10,
      gradientDifference: 1e-4,
      maxIterations,
    }).parameterValues;
  const cost = (parameters: number[]) => {
    const residual = residualsAt(parameters);
    return sumOf(rows, (row) => residual(row) ** 2);
  };
  const saturatedSooner = guess.map((value, index) => value - (index < 3 ? 1.5 : 0.3));
  const leader = minBy([guess, fitFrom(guess, 3), fitFrom(saturatedSooner, 3)], cost) ?? guess;
  return toModel(minBy([leader, fitFrom(leader, 9)], cost) ?? leader);
}

/** Equal costs that explain the fastest single file seen, and a capacity somewhat above the best total. */
function firstGuess(measured: MeasuredSetting[]): number[] {
  const logCosts = measured
    .map(({ setting: { cc, p, pp }, logMbps }) => Math.log(cc / (1 / p + 1 / (1 + pp) + 1)) - logMbps)
    .sort((a, b) => a - b);
  const logCost = meanOf(logCosts.slice(0, Math.ceil(logCosts.length / 4)), (value) => value);
  const logCapacity = Math.max(...measured.map(({ logMbps }) => logMbps)) + 0.3;
  return [logCost, logCost, logCost, logCapacity, Math.log(GUESSED_OVERLOAD_STREAMS), Math.log(GUESSED_SHARPNESS - 1)];
}

function toModel(parameters: number[]): SaturatingModel {
  const [perStream = 1, perRequest = 1, perFile = 1, capacityMbps = 1, overloadStreams = 1, extraSharpness = 1] =
    parameters.map(Math.exp);
  return { perStream, perRequest, perFile, capacityMbps, overloadStreams, sharpness: 1 + extraSharpness };
}
