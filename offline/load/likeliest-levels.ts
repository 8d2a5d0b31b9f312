const MIN_DEVIATION = 0.03;

export interface Placed {
  order: number;
  knot: number;
  logMbps: number;
}

export interface LevelShape {
  /** Log throughput at each knot, and the mean distance of the level's samples from it. */
  surface: number[];
  deviation: number;
}

/**
 * The level of each sample, by Viterbi's algorithm for a chain in which every change of level costs the same.
 * The tails of a level are heavy, so that one stall moves nothing.
 */
export function likeliestLevels(timeline: readonly Placed[], levels: LevelShape[], switchCost: number): number[] {
  const deviations = levels.map(({ deviation }) => Math.max(MIN_DEVIATION, deviation));
  const baseCosts = deviations.map(Math.log);
  const costs = levels.map(() => 0);
  const cameFrom = new Uint8Array(timeline.length * levels.length);
  let cheapest = 0;
  timeline.forEach(({ knot, logMbps }, index) => {
    const before = cheapest;
    const bySwitching = (costs[before] ?? 0) + switchCost;
    for (let level = 0; level < levels.length; level++) {
      const byStaying = costs[level] ?? 0;
      const misfit = Math.abs(logMbps - (levels[level]?.surface[knot] ?? 0)) / (deviations[level] ?? 1);
      cameFrom[index * levels.length + level] = byStaying <= bySwitching ? level : before;
      costs[level] = Math.min(byStaying, bySwitching) + misfit + (baseCosts[level] ?? 0);
      if (level === 0 || (costs[level] ?? 0) < (costs[cheapest] ?? 0)) cheapest = level;
    }
  });
  const path = timeline.map(() => 0);
  for (let index = path.length - 1, level = cheapest; index >= 0; index--) {
    path[index] = level;
    level = cameFrom[index * levels.length + level] ?? level;
  }
  return path;
}
