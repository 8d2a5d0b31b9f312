import type { Setting, TransferRecord } from '../logs/record.js';
import { fileBytesOf } from './cluster/hierarchy.js';
import { groupBy, meanOf, median } from './statistics.js';
import { chooseKnots } from './surface/choose-knots.js';
import { fitSaturatingModel } from './surface/fit-saturating-model.js';
import { type Axes, nearestKnot, settingsOf } from './surface/grid.js';
import { modelLogMbps, type SaturatingModel } from './surface/saturating-model.js';

/** A record that gives its cc and p. */
export interface Observation {
  record: TransferRecord;
  setting: Setting;
  /** Its place in time among the observations of its history. */
  order: number;
  /** The fraction of the link that other logged transfers were using. */
  contention: number;
}

/** An observation as the surfaces see it. Separating the load from the setting revises the last three. */
export interface Sample {
  knot: number;
  order: number;
  contention: number;
  logMbps: number;
  shortfall: number;
  load: number;
}

/** A cluster with its knots and model, before its surfaces are fitted. */
export interface DraftCluster {
  fileBytes: number | null;
  bytes: number | null;
  knots: Axes;
  ppKnown: boolean;
  model: SaturatingModel;
  /** The model at each knot. */
  prior: number[];
  samples: Sample[];
}

export function draftCluster(group: Observation[]): DraftCluster {
  // An unknown pp is not zero, so records with and without it cannot share a pp axis. The majority decides.
  const withPp = group.filter(({ record }) => record.pp !== null);
  const ppKnown = 2 * withPp.length >= group.length;
  const observations = ppKnown ? withPp : group.map((one) => ({ ...one, setting: { ...one.setting, pp: 0 } }));

  const knots = chooseKnots(observations.map(({ setting }) => setting));
  const byKnot = [...groupBy(observations, ({ setting }) => nearestKnot(knots, setting))];
  const model = fitSaturatingModel(byKnot.map(([, members]) => averageOf(members)));
  const prior = settingsOf(knots).map((setting) => modelLogMbps(model, setting));
  const samples = byKnot.flatMap(([knot, members]) =>
    members.map(({ record, setting, order, contention }) => {
      // The model carries a record that lies between knots to the nearest one.
      const logMbps = Math.log(record.throughputMbps) + (prior[knot] ?? 0) - modelLogMbps(model, setting);
      return { knot, order, contention, logMbps, shortfall: 0, load: 0 };
    }),
  );
  return {
    fileBytes: median(observations.map(({ record }) => fileBytesOf(record))),
    bytes: median(observations.map(({ record }) => record.bytes || null)),
    knots,
    ppKnown,
    model,
    prior,
    samples,
  };
}

function averageOf(members: Observation[]) {
  const mean = (knob: keyof Setting) => meanOf(members, ({ setting }) => setting[knob]);
  return {
    setting: { cc: mean('cc'), p: mean('p'), pp: mean('pp') },
    logMbps: meanOf(members, ({ record }) => Math.log(record.throughputMbps)),
    count: members.length,
  };
}
