import { InputError } from '../../../logs/input-error.js';
import { onFixedRoutes } from '../../../online/share/allocator.js';
import { capacityDuring, changeTimes } from '../../../online/share/capacities.js';
import { describeConflict, isConflict } from '../../../online/share/conflict.js';
import { type Demand, demandMaker, type Grant } from '../../../online/share/demands.js';
import { type Graph, graphOf } from '../../../online/share/graph.js';
import type { ShareProblem } from '../../../online/share/schedule.js';
import { type Span, spanOf } from '../../../online/share/span.js';

/** The shares from one moment to the next at which any request came or went, or a capacity changed. */
export type Turn = Omit<Span, 'count'>;

/** The fair rates of the requests that are running. Time is passed in. */
export class LiveShares {
  readonly turns: Turn[] = [];
  private readonly graph: Graph;
  private readonly demands: Demand[];
  private readonly changes: number[];

  constructor(
    problem: ShareProblem,
    private readonly warn: (message: string) => void,
  ) {
    this.graph = graphOf(problem.network);
    this.demands = problem.requests.map(demandMaker(problem.network, this.graph, { ...problem, routing: 'fixed' }));
    this.changes = this.graph.resources.flatMap(changeTimes).sort((a, b) => a - b);
  }

  rateOf(id: string): number {
    return this.turns.at(-1)?.rates[id] ?? 0;
  }

  nextChangeAfter(seconds: number): number {
    return this.changes.find((at) => at > seconds) ?? Infinity;
  }

  divide(running: ReadonlySet<string>, seconds: number): Turn {
    const capacities = this.graph.resources.map((resource) => capacityDuring(resource, seconds));
    const demands = this.demands.filter(({ id }) => running.has(id));
    const { count, ...turn } = spanOf(this.grant(demands, capacities), seconds, 1);
    this.turns.push(turn);
    return turn;
  }

  /** Once copies run, bounds that clash are set aside: a late finish is no reason to stop them. */
  private grant(demands: Demand[], capacities: number[]): Grant[] {
    const outcome = onFixedRoutes(demands, capacities);
    if (!isConflict(outcome)) return outcome;
    const conflict = describeConflict(outcome, this.graph, capacities);
    if (this.turns.length === 0) throw new InputError(`At 0 s, ${conflict}`);
    this.warn(`For now, ${conflict}. They get their fair shares instead`);
    const unbound = (demand: Demand): Demand => (outcome.demands.includes(demand) ? { ...demand, minMbps: 0 } : demand);
    return this.grant(demands.map(unbound), capacities);
  }
}
