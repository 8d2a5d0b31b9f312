// The iterated program of Xiang's MFRA: raise the common level as far as it goes, fix the rates of the requests that
// are then saturated, and go on with the rest.
//
// MFRA tests each request with a program of its own. Here the duals do it: by complementary slackness, a request whose
// paths all have a price has the same rate in every optimum. The converse fails where the duals are degenerate, so
// nothing is concluded from a zero: that request stays in, and the next round finds it at the same level.
import type { Highs } from 'highs';
import { sumOf } from '../../../offline/statistics.js';
import type { Conflict } from '../conflict.js';
import { type Demand, type Grant, rateAt } from '../demands.js';
import type { Path } from '../graph.js';
import { meetLowerBounds } from './lower-bounds.js';
import { PathProgram, type Slot } from './path-program.js';

/** Rounding can leave the fixed rates a hair too large for the network. They then give way by these fractions. */
const SLACKS = [1e-11, 1e-9, 1e-7, 1e-5];

/** Max-min fair rates, where a demand may take any number of paths. `earlier` grants give it paths to start from. */
export function splitFairly(highs: Highs, slot: Slot, earlier: Grant[] = []): Grant[] | Conflict {
  const used = new Map(earlier.map(({ demand, strands }) => [demand.id, strands.map(({ path }) => path)]));
  const firstPaths = ({ id, path }: Demand): Path[] => [path, ...(used.get(id) ?? [])];
  const program = new PathProgram(highs, slot, firstPaths);
  try {
    return meetLowerBounds(program, slot.demands) ?? raiseLevels(program, slot.demands);
  } finally {
    program.dispose();
  }
}

function raiseLevels(program: PathProgram, demands: Demand[]): Grant[] {
  const rates = new Map<Demand, number>();
  const strandsWhenSettled = new Map<Demand, Grant['strands']>();
  const boundWith = (slack: number, demand: Demand): void =>
    program.boundRate(demand, (rates.get(demand) ?? demand.minMbps) * (1 - slack), rates.get(demand) ?? Infinity);

  function solve(): void {
    for (const slack of SLACKS) {
      if (program.solve()) return;
      for (const demand of demands) boundWith(slack, demand);
    }
    if (!program.solve()) throw new Error('The solver failed on the fair rates');
  }

  for (const demand of demands) {
    boundWith(0, demand);
    program.tieToLevel(demand, true);
  }
  program.aimFor('highest-level');
  for (let rising = demands; rising.length > 0; rising = rising.filter((each) => !rates.has(each))) {
    solve();
    const { level } = program;
    // The program knows no upper bounds, so that one round settles all those that the level passes. What they hand back
    // may unblock the others.
    const sated = rising.filter(({ weight, maxMbps }) => weight * level >= maxMbps);
    const settled = sated.length > 0 ? sated : rising.filter((each) => program.isBlocked(each));
    if (settled.length === 0) throw new Error('The solver found no saturated request');
    for (const demand of settled) {
      rates.set(demand, rateAt(demand, level));
      strandsWhenSettled.set(demand, program.strandsOf(demand));
      boundWith(0, demand);
      program.tieToLevel(demand, false);
    }
  }
  // A flow with the fewest hops has no cycle, since taking one out would leave fewer.
  program.aimFor('fewest-hops');
  solve();
  return demands.map((demand) => {
    // The last bytes of a request may be too few for the solver to see, but there was a way for them earlier.
    const choices = [program.strandsOf(demand), strandsWhenSettled.get(demand) ?? []];
    const strands = choices.find(({ length }) => length > 0) ?? [{ path: demand.path, mbps: 1 }];
    const mbps = rates.get(demand) ?? 0;
    const scale = mbps / sumOf(strands, (strand) => strand.mbps);
    return { demand, mbps, strands: strands.map((strand) => ({ ...strand, mbps: strand.mbps * scale })) };
  });
}
