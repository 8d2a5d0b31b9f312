import { sumOf } from '../../../offline/statistics.js';
import type { Conflict } from '../conflict.js';
import { type Demand, type Grant, rateAt } from '../demands.js';
import { type Path, resourcesOf } from '../graph.js';

const ROUNDING = 1e-12;

export interface Routed {
  demand: Demand;
  path: Path;
}

interface Rider extends Routed {
  pipes: Pipe[];
  /** It waits at its lower bound until the level gets there. */
  state: 'waiting' | 'rising' | 'settled';
  mbps: number;
}

/** At the level z it carries `steady + slope × z`. */
interface Pipe {
  resource: number;
  capacity: number;
  riders: Rider[];
  steady: number;
  slope: number;
  rising: number;
}

/** Max-min fair rates on given paths, by progressive filling. `excessMbps` is how far lower bounds overfill the network. */
export function fill(routes: Routed[], capacities: number[]): Grant[] | (Conflict & { excessMbps: number }) {
  const { riders, pipes } = layOut(routes, capacities);
  const overfull = pipes.filter(({ steady, capacity }) => steady > capacity * (1 + ROUNDING));
  if (overfull.length > 0) {
    const demands = new Set(overfull.flatMap((pipe) => pipe.riders.map(({ demand }) => demand)));
    return {
      demands: [...demands].filter(({ minMbps }) => minMbps > 0),
      resources: overfull.map(({ resource }) => resource),
      excessMbps: sumOf(overfull, ({ steady, capacity }) => steady - capacity),
    };
  }
  const turns = riders.flatMap((rider) => {
    const { minMbps, maxMbps, weight } = rider.demand;
    return [
      { rider, level: minMbps / weight, act: start },
      { rider, level: maxMbps / weight, act: settle },
    ];
  });
  for (const { rider, level, act } of turns.sort((a, b) => (a.level === b.level ? 0 : a.level - b.level))) {
    if (rider.state !== 'settled') settleFullPipes(pipes, level);
    if (rider.state !== 'settled') act(rider, level);
  }
  return riders.map(({ demand, path, mbps }) => ({ demand, mbps, strands: [{ path, mbps }] }));
}

function layOut(routes: Routed[], capacities: number[]): { riders: Rider[]; pipes: Pipe[] } {
  const pipes = new Map<number, Pipe>();
  const riders = routes.map(({ demand, path }) => {
    const rider: Rider = { demand, path, pipes: [], state: 'waiting', mbps: demand.minMbps };
    for (const resource of resourcesOf(path)) {
      const capacity = capacities[resource] ?? 0;
      const pipe = pipes.get(resource) ?? { resource, capacity, riders: [], steady: 0, slope: 0, rising: 0 };
      pipes.set(resource, pipe);
      pipe.steady += demand.minMbps;
      pipe.riders.push(rider);
      rider.pipes.push(pipe);
    }
    return rider;
  });
  return { riders, pipes: [...pipes.values()] };
}

/** Raises the level to `limit`, and settles the riders of each pipe that fills on the way. */
function settleFullPipes(pipes: Pipe[], limit: number): void {
  while (limit > 0) {
    let first: Pipe | undefined;
    let level = limit;
    for (const pipe of pipes) {
      const full = pipe.rising > 0 ? (pipe.capacity - pipe.steady) / pipe.slope : Infinity;
      if (full < level) [first, level] = [pipe, full];
    }
    if (!first) return;
    for (const rider of first.riders) if (rider.state !== 'settled') settle(rider, level);
  }
}

function start(rider: Rider): void {
  rider.state = 'rising';
  for (const pipe of rider.pipes) {
    pipe.steady -= rider.mbps;
    pipe.slope += rider.demand.weight;
    pipe.rising++;
  }
}

function settle(rider: Rider, level: number): void {
  if (rider.state === 'rising') {
    rider.mbps = rateAt(rider.demand, level);
    for (const pipe of rider.pipes) {
      pipe.steady += rider.mbps;
      pipe.slope -= rider.demand.weight;
      pipe.rising--;
    }
  }
  rider.state = 'settled';
}
