import type { Cluster } from './knowledge.js';

/** Fewer settings than this show nothing of a surface's shape. */
const MIN_SETTINGS = 3;

/**
 * Whether a cluster's records cannot show which setting is best. A server's log, which has no pp, may seem to cover
 * many values of cc. If p never varied with it, they are the size of each job rather than anybody's trial.
 */
export const isThin = ({ settings, ppKnown, knots }: Cluster): boolean =>
  settings < MIN_SETTINGS || (!ppKnown && Math.min(knots.cc.length, knots.p.length) === 1);
