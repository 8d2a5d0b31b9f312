import type { Setting } from '../logs/record.js';
import { FORGOTTEN, fade } from './additive/fading.js';
import { fileBytesOf } from './cluster/hierarchy.js';
import type { Cluster } from './knowledge.js';
import type { Observation } from './route/transfers.js';
import { groupBy, median, sumOf } from './statistics.js';
import { chooseKnots } from './surface/choose-knots.js';
import { fitSaturatingModel, type MeasuredSetting } from './surface/fit-saturating-model.js';
import { nearestKnot, settingsOf } from './surface/grid.js';
import { modelLogMbps } from './surface/saturating-model.js';

/** An observation as the surfaces see it. Separating the load from the setting revises the last three. */
export interface Sample {
  knot: number;
  order: number;
  day: number;
  /** False when its record has no start, so that its day is a guess. */
  dated: boolean;
  /** One for the newest, and less as it fades. */
  weight: number;
  /** The fraction of the link that other logged transfers were using. */
  contention: number;
  logMbps: number;
  shortfall: number;
  load: number;
}

/** What stays the same about a cluster while records are added to it. */
export type Frame = Pick<Cluster, 'fileBytes' | 'bytes' | 'knots' | 'ppKnown' | 'model'>;

/** A cluster with its knots and model, before its surfaces are fitted. */
export interface DraftCluster extends Frame {
  /** The model at each knot. */
  prior: number[];
  /** In time order. */
  samples: Sample[];
  /** The smallest and the largest mean file size. */
  sizes: [number, number];
  clock: number;
}

/** Takes observations in time order. */
export function draftCluster(group: Observation[], capacityMbps: number): DraftCluster {
  // An unknown pp is not zero, so records with and without it cannot share a pp axis. The majority decides.
  const ppKnown = 2 * group.filter(({ record }) => record.pp !== null).length >= group.length;
  const usable = onAxes(group, ppKnown);
  const fading = fade(usable.map(({ day }) => day));
  const firstKept = fading.weights.findIndex((weight) => weight >= FORGOTTEN);
  const [observations, weights] = [usable.slice(firstKept), fading.weights.slice(firstKept)];

  const knots = chooseKnots(observations.map(({ setting }) => setting));
  const weighed = observations.map((observation, index) => ({ observation, weight: weights[index] ?? 1 }));
  const byKnot = groupBy(weighed, ({ observation }) => nearestKnot(knots, observation.setting));
  const sizes = usable.map(({ record }) => fileBytesOf(record));
  const frame = {
    fileBytes: median(sizes.slice(firstKept)),
    bytes: median(observations.map(({ record }) => record.bytes || null)),
    knots,
    ppKnown,
    model: fitSaturatingModel([...byKnot.values()].map(averageOf)),
  };
  return {
    ...frame,
    prior: priorOf(frame),
    samples: samplesOf(frame, observations, weights, capacityMbps),
    sizes: [
      sizes.reduce<number>((least, size) => Math.min(least, size ?? 0), Infinity),
      sizes.reduce<number>((most, size) => Math.max(most, size ?? 0), 0),
    ],
    clock: fading.clock,
  };
}

/** The observations that a cluster can use, with the settings that it reads them at. */
export const onAxes = (observations: Observation[], ppKnown: boolean): Observation[] =>
  ppKnown
    ? observations.filter(({ record }) => record.pp !== null)
    : observations.map((one) => (one.setting.pp === 0 ? one : { ...one, setting: { ...one.setting, pp: 0 } }));

export function samplesOf(
  frame: Frame,
  observations: Observation[],
  weights: number[],
  capacityMbps: number,
): Sample[] {
  const prior = priorOf(frame);
  return observations.map(({ record, setting, order, day, contendingMbps }, index) => {
    const knot = nearestKnot(frame.knots, setting);
    // The model carries a record that lies between knots to the nearest one.
    const logMbps = Math.log(record.throughputMbps) + (prior[knot] ?? 0) - modelLogMbps(frame.model, setting);
    const contention = Math.min(1, contendingMbps / capacityMbps);
    const [dated, weight] = [record.start !== null, weights[index] ?? 1];
    return { knot, order, day, dated, weight, contention, logMbps, shortfall: 0, load: 0 };
  });
}

export const priorOf = ({ knots, model }: Frame): number[] =>
  settingsOf(knots).map((setting) => modelLogMbps(model, setting));

/** The samples of several clusters in time order. */
export function timelineOf(clusters: { samples: Sample[] }[]): Sample[] {
  const last = Math.max(0, ...clusters.map(({ samples }) => samples.at(-1)?.order ?? 0));
  const byOrder = new Array<Sample>(last + 1);
  for (const { samples } of clusters) for (const sample of samples) byOrder[sample.order] = sample;
  return byOrder.filter(Boolean);
}

function averageOf(members: { observation: Observation; weight: number }[]): MeasuredSetting {
  const count = sumOf(members, ({ weight }) => weight);
  const mean = (value: (observation: Observation) => number) =>
    sumOf(members, ({ observation, weight }) => weight * value(observation)) / count;
  const meanKnob = (knob: keyof Setting) => mean(({ setting }) => setting[knob]);
  return {
    setting: { cc: meanKnob('cc'), p: meanKnob('p'), pp: meanKnob('pp') },
    logMbps: mean(({ record }) => Math.log(record.throughputMbps)),
    count,
  };
}
