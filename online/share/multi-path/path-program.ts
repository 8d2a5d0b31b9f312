// The multi-commodity flow program, with a variable for each path in place of one for each request and link:
//
//   flows of a demand's paths − its rate = 0        rate − weight × level ≥ 0        flows over a resource ≤ capacity
//
// Paths are added only when the duals show that they would pay (column generation). The optimum is that of the whole
// program, at a small fraction of its size.
import type { Highs, Model, Solution } from 'highs';
import { groupBy, sumOf } from '../../../offline/statistics.js';
import type { Demand, Grant } from '../demands.js';
import { type Arc, type Graph, type Path, pathKey, resourcesOf } from '../graph.js';
import { cheapestPaths } from '../paths.js';

const LEVEL = 0;
const PRIMAL_SIMPLEX = 4;
const DUAL_SIMPLEX = 1;
/** Against the largest dual: a smaller gain is no reason for another path, and a smaller price is no price. */
const LEAST_GAIN = 1e-9;
const LEAST_PRICE = 1e-6;
const NUDGE = 1e-10;
/** The solver's tolerances are absolute, so rates are scaled to put a middling capacity here. */
const MIDDLING_CAPACITY = 100;
const RESOLUTION = 1e-9;

export interface Slot {
  graph: Graph;
  capacities: number[];
  demands: Demand[];
}

interface Commodity {
  demand: Demand;
  rateColumn: number;
  flowRow: number;
  levelRow: number;
  paths: Map<string, { path: Path; column: number }>;
}

export class PathProgram {
  /** Mbps in one of the program's units. */
  readonly unit: number;
  private readonly model: Model;
  private readonly commodities = new Map<Demand, Commodity>();
  private readonly freeBySource: Map<string, Commodity[]>;
  private readonly rowOfResource = new Map<number, number>();
  private columns = 1;
  private rows = 0;
  private hopCost = 0;
  private solution!: Solution;
  private largestDual = 0;

  constructor(
    private readonly highs: Highs,
    private readonly slot: Slot,
    firstPaths: (demand: Demand) => Path[],
  ) {
    const open = slot.capacities.filter((mbps) => mbps > 0);
    this.unit = open.length > 0 ? Math.sqrt(Math.min(...open) * Math.max(...open)) / MIDDLING_CAPACITY : 1;
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, presolve: 'off', simplex_strategy: PRIMAL_SIMPLEX });
    this.model.addVar(0, Infinity);
    for (const demand of slot.demands) {
      const commodity = this.addCommodity(demand);
      for (const path of firstPaths(demand)) this.addPath(commodity, path);
    }
    const free = [...this.commodities.values()].filter(({ demand }) => !demand.isPinned);
    this.freeBySource = groupBy(free, ({ demand }) => demand.from);
  }

  boundRate(demand: Demand, least: number, most: number): void {
    this.model.changeColBounds(this.of(demand).rateColumn, least / this.unit, most / this.unit);
  }

  /** Whether the demand's rate must keep up with the level. */
  tieToLevel(demand: Demand, isTied: boolean): void {
    this.model.changeRowBounds(this.of(demand).levelRow, isTied ? 0 : -Infinity, Infinity);
  }

  /** What to optimise: the sum of the rates, the level, or the use of links. */
  aimFor(aim: 'most-in-all' | 'highest-level' | 'fewest-hops'): void {
    this.hopCost = aim === 'fewest-hops' ? 1 : 0;
    const costs = new Float64Array(this.columns);
    costs[LEVEL] = aim === 'highest-level' ? -1 : 0;
    for (const { rateColumn, paths } of this.commodities.values()) {
      costs[rateColumn] = aim === 'most-in-all' ? -1 : 0;
      for (const { path, column } of paths.values()) costs[column] = this.hopCost * path.length;
    }
    this.model.changeColsCost({ kind: 'range', from: 0, to: this.columns - 1 }, costs);
  }

  /** Solves from the last basis, until no path would pay. False if the paths at hand cannot meet the bounds. */
  solve(): boolean {
    do {
      if (!this.run() && !this.runAfresh()) return false;
      this.solution = this.model.getSolution();
      this.largestDual = this.solution.rowDual.reduce((most, dual) => Math.max(most, Math.abs(dual)), 0);
    } while (this.addPayingPaths());
    return true;
  }

  get level(): number {
    return this.mbpsIn(LEVEL);
  }

  rateOf(demand: Demand): number {
    return this.mbpsIn(this.of(demand).rateColumn);
  }

  strandsOf(demand: Demand): Grant['strands'] {
    const strands = [...this.of(demand).paths.values()].map(({ path, column }) => ({
      path,
      mbps: this.mbpsIn(column),
    }));
    return strands.filter(({ mbps }) => mbps > 0);
  }

  /** Whether every path open to the demand has a price, so that giving it more would cost the optimum something. */
  isBlocked(demand: Demand): boolean {
    return this.dualOf(this.of(demand).flowRow) > LEAST_PRICE * this.largestDual;
  }

  pricedResources(): number[] {
    return [...this.rowOfResource.keys()].filter((each) => this.priceOf(each) > LEAST_PRICE * this.largestDual);
  }

  dispose(): void {
    this.model.dispose();
  }

  private run(): boolean {
    return this.model.run().modelStatus === this.highs.constants.modelStatus.optimal;
  }

  private runAfresh(): boolean {
    this.model.clearSolver();
    this.model.options.set({ simplex_strategy: DUAL_SIMPLEX });
    return this.run();
  }

  private addPayingPaths(): boolean {
    const before = this.columns;
    const costs = this.arcCosts();
    const extend = (cost: number, { index }: Arc): number => cost + (costs[index] ?? 0);
    for (const [source, commodities] of this.freeBySource) {
      const worthOf = ({ flowRow }: Commodity): number => this.dualOf(flowRow) - LEAST_GAIN * this.largestDual;
      if (commodities.every((each) => worthOf(each) <= 0)) continue;
      const { costTo, pathTo } = cheapestPaths(this.slot.graph, source, extend);
      for (const commodity of commodities) {
        if (costTo(commodity.demand.to) < worthOf(commodity)) this.addPath(commodity, pathTo(commodity.demand.to));
      }
    }
    return this.columns > before;
  }

  /** Most links have no price. A slight cost for being full steers new paths to room, which saves rounds. */
  private arcCosts(): Float64Array {
    const { graph, capacities } = this.slot;
    const costs = capacities.map((capacity, resource) => {
      const load = (this.solution.rowValue[this.rowOfResource.get(resource) ?? -1] ?? 0) * this.unit;
      const fullness = this.level / (this.level + Math.max(0, capacity - load)) || 0;
      return this.priceOf(resource) + NUDGE * this.largestDual * (fullness + 0.02);
    });
    return Float64Array.from(
      graph.arcs,
      ({ resources }) => this.hopCost + sumOf(resources, (each) => costs[each] ?? 0),
    );
  }

  private addCommodity(demand: Demand): Commodity {
    const rateColumn = this.columns++;
    this.model.addVar(0, Infinity);
    this.model.addRow(0, 0, { indices: [rateColumn], values: [-1] });
    this.model.addRow(-Infinity, Infinity, { indices: [LEVEL, rateColumn], values: [-demand.weight, 1] });
    const commodity = { demand, rateColumn, flowRow: this.rows++, levelRow: this.rows++, paths: new Map() };
    this.commodities.set(demand, commodity);
    return commodity;
  }

  private addPath({ flowRow, paths }: Commodity, path: Path): void {
    const key = pathKey(path);
    if (paths.has(key)) return;
    const entries = new Map([[flowRow, 1]]);
    for (const row of resourcesOf(path).map((each) => this.rowFor(each))) entries.set(row, (entries.get(row) ?? 0) + 1);
    const column = { indices: [...entries.keys()], values: [...entries.values()] };
    this.model.addCol(this.hopCost * path.length, 0, Infinity, column);
    paths.set(key, { path, column: this.columns++ });
  }

  /** A resource has no row until a path crosses it. */
  private rowFor(resource: number): number {
    const known = this.rowOfResource.get(resource);
    if (known !== undefined) return known;
    this.model.addRow(-Infinity, (this.slot.capacities[resource] ?? 0) / this.unit, { indices: [], values: [] });
    this.rowOfResource.set(resource, this.rows);
    return this.rows++;
  }

  private of(demand: Demand): Commodity {
    const commodity = this.commodities.get(demand);
    if (!commodity) throw new Error(`${demand.id} is not in the program`);
    return commodity;
  }

  private mbpsIn(column: number): number {
    const value = this.solution.colValue[column] ?? 0;
    return value > RESOLUTION ? value * this.unit : 0;
  }

  private dualOf(row: number): number {
    return this.solution.rowDual[row] ?? 0;
  }

  private priceOf(resource: number): number {
    const row = this.rowOfResource.get(resource);
    return row === undefined ? 0 : Math.max(0, -this.dualOf(row));
  }
}
