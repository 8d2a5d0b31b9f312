import type { Highs } from 'highs';
import type { Demand } from '../demands.js';
import type { Path } from '../graph.js';
import type { Slot } from '../multi-path/path-program.js';
import { cheapestPaths } from '../paths.js';

const MOST_VARIABLES = 50_000;
const MOST_SECONDS = 10;

/** Single paths that meet every lower bound, from an integer program with a variable for each demand and link. */
export function packLowerBounds(highs: Highs, slot: Slot): Map<Demand, Path> | 'proved' | 'unproved' {
  const { graph, capacities } = slot;
  const bounded = slot.demands.filter(({ minMbps }) => minMbps > 0);
  const { arcs } = graph;
  if (bounded.length * arcs.length > MOST_VARIABLES) return 'unproved';
  const { modelStatus, variableType } = highs.constants;
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, time_limit: MOST_SECONDS, mip_feasibility_tolerance: 1e-9 });
    let rows = 0;
    const addRow = (least: number, most: number): number => {
      model.addRow(least, most, { indices: [], values: [] });
      return rows++;
    };
    for (const capacity of capacities) addRow(-Infinity, capacity);
    for (const [place, { from, to, minMbps, isPinned, path }] of bounded.entries()) {
      const firstRow = rows;
      for (const site of graph.arcsFrom.keys()) {
        const outflow = Number(site === graph.numberOf(from)) - Number(site === graph.numberOf(to));
        addRow(outflow, outflow);
      }
      for (const arc of arcs) {
        const indices = [firstRow + arc.tail, firstRow + arc.head, ...arc.resources];
        const values = [1, -1, ...arc.resources.map(() => minMbps)];
        model.addCol(0, 0, isPinned && !path.includes(arc) ? 0 : 1, { indices, values });
        model.changeColIntegrality(place * arcs.length + arc.index, variableType.integer);
      }
    }
    const status = model.run().modelStatus;
    if (status !== modelStatus.optimal) return status === modelStatus.infeasible ? 'proved' : 'unproved';
    const { colValue } = model.getSolution();
    const pathOf = ({ from, to }: Demand, place: number): Path =>
      cheapestPaths(graph, from, (hops, { index }) =>
        (colValue[place * arcs.length + index] ?? 0) > 0.5 ? hops + 1 : Infinity,
      ).pathTo(to);
    return new Map(bounded.map((demand, place) => [demand, pathOf(demand, place)]));
  } finally {
    model.dispose();
  }
}
