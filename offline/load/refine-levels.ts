import { groupBy, meanOf, minBy } from '../statistics.js';

const ROUNDS = 3;
const MIN_RECORDS = 12;
const MIN_DEVIATION = 0.03;

interface Placed {
  order: number;
  knot: number;
  logMbps: number;
}

/**
 * Smoothing blurs the moment when the load changes, which leaves some samples in the wrong level and widens its
 * band. So the levels are taken as the states of a hidden Markov chain, and samples follow its likeliest path.
 * `surfaceOf` fits a level's log throughput at each knot.
 */
export function refineLevels<T extends Placed>(levels: T[][], surfaceOf: (level: T[]) => number[]): T[][] {
  let current = levels;
  for (let round = 0; round < ROUNDS; round++) {
    const timeline = current
      .flatMap((members, level) => members.map((sample) => ({ sample, level })))
      .sort((a, b) => a.sample.order - b.sample.order);
    const switches = timeline.filter(({ level }, index) => level !== timeline[index - 1]?.level).length;
    const switchCost = Math.log(Math.max(1, ((levels.length - 1) * (timeline.length - switches)) / switches));
    const misfits = current.map((members) => misfitTo(members, surfaceOf(members)));
    const path = likeliestPath(
      timeline.map(({ sample }) => sample),
      misfits,
      switchCost,
    );
    const regrouped = groupBy(timeline, (_, index) => path[index]);
    const next = current.map((_, level) => (regrouped.get(level) ?? []).map(({ sample }) => sample));
    if (next.some((members) => members.length < MIN_RECORDS)) break;
    current = next;
  }
  return current;
}

/** The negative log likelihood of a sample under one level. Tails are heavy, so that one stall moves nothing. */
function misfitTo(members: Placed[], surface: number[]): (sample: Placed) => number {
  const residual = ({ knot, logMbps }: Placed) => logMbps - (surface[knot] ?? 0);
  const deviation = Math.max(
    MIN_DEVIATION,
    meanOf(members, (sample) => Math.abs(residual(sample))),
  );
  return (sample) => Math.abs(residual(sample)) / deviation + Math.log(deviation);
}

/** Viterbi's algorithm, for a chain in which every change of state costs the same. */
function likeliestPath<T>(samples: T[], misfits: ((sample: T) => number)[], switchCost: number): number[] {
  const states = [...misfits.keys()];
  const cheapest = (costs: number[]) => minBy(states, (state) => costs[state] ?? 0) ?? 0;
  let costs = states.map(() => 0);
  const cameFrom = samples.map((sample) => {
    const before = costs;
    const best = cheapest(before);
    const bySwitching = (before[best] ?? 0) + switchCost;
    costs = misfits.map((misfit, state) => Math.min(before[state] ?? 0, bySwitching) + misfit(sample));
    return states.map((state) => ((before[state] ?? 0) <= bySwitching ? state : best));
  });
  const path: number[] = [];
  let state = cheapest(costs);
  for (const previous of cameFrom.reverse()) {
    path.push(state);
    state = previous[state] ?? state;
  }
  return path.reverse();
}
