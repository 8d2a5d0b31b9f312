// Files are routed one at a time, each the cheapest way given the others. A limit with the load L costs
// exp(sharpness × L / peak), so at a high sharpness only the fullest limits matter, and lowering the sum lowers the peak.
import type { Deadline } from '../deadline.js';
import { type File, type Link, type Problem, type Route, type Routed, secondsOn } from '../problem.js';
import type { Limits } from './limits.js';
import { marginsOf } from './margins.js';
import { fastestRoutes, RouteTree } from './route-tree.js';

/** Beyond this the cost grows in a straight line, and stays finite. */
const STEEPEST = 30;
/** How many links one pass may look at. Past that, neighbours in size share a search. */
const LINK_VISITS = 1e6;

export interface Pass {
  sharpness: number;
  /** What a second on the way costs a file, against a second of the fullest limit. */
  haste: number;
  /** A further cost, by the square of a hop's time: each busy link of a route delays its end by its largest file. */
  caution?: number;
  /** These keep their routes. */
  pinned?: Map<File, Route>;
  deadline?: Deadline;
}

export class Balance {
  readonly routed: Routed[];
  readonly loads: number[];
  private readonly margins: number[];
  private readonly longest: number;

  constructor(
    private readonly problem: Problem,
    private readonly limits: Limits,
    routed: Routed[] = problem.files.map((file) => ({ file, route: [] })),
  ) {
    this.routed = [...routed];
    this.margins = marginsOf(problem, limits);
    this.loads = limits.zeros();
    for (const { file, route } of routed) limits.load(this.loads, route, file.bytes);
    const fastest = fastestRoutes(problem);
    this.longest = problem.files.reduce(
      (most, { bytes, sources }) => Math.max(most, bytes * fastest.costFrom(fastest.cheapestOf(sources))),
      0,
    );
  }

  /** For each limit, the least makespan that these routes allow. */
  get spans(): number[] {
    return this.loads.map((load, limit) => (load > this.longest * 1e-9 ? load + (this.margins[limit] ?? 0) : 0));
  }

  get peak(): number {
    return this.spans.reduce((most, span) => Math.max(most, span), this.longest);
  }

  pass(options: Pass): void {
    const { problem, limits, loads, routed } = this;
    const stride = Math.ceil((routed.length * problem.links.length) / LINK_VISITS);
    let peak = this.peak;
    let tree: RouteTree | undefined;
    let [sharedBy, sharedBytes] = [0, 0];
    for (const [index, { file, route: old }] of routed.entries()) {
      if (options.deadline?.hasPassed) return;
      limits.load(loads, old, -file.bytes);
      const isStale = sharedBy >= stride || file.bytes > sharedBytes;
      let route = options.pinned?.get(file) ?? (tree && !isStale ? tree.routeOf(file) : []);
      if (route.length === 0) {
        tree = new RouteTree(problem, file.bytes, (link, relayed) => this.costOf(link, relayed, file, peak, options));
        [sharedBy, sharedBytes] = [0, file.bytes];
        route = tree.routeOf(file);
      }
      sharedBy++;
      limits.load(loads, route, file.bytes);
      routed[index] = { file, route };
      if (old.length === 0) peak = Math.max(peak, this.peakAlong(route));
    }
  }

  private peakAlong(route: Route): number {
    let peak = 0;
    for (const link of route) {
      for (const { limit } of this.limits.chargesOn(link)) peak = Math.max(peak, this.loads[limit] ?? 0);
    }
    return peak;
  }

  private costOf(
    link: Link,
    relayed: boolean,
    { bytes }: File,
    peak: number,
    { sharpness, haste, caution = 0 }: Pass,
  ): number {
    const seconds = secondsOn(link, bytes);
    const scale = sharpness / peak;
    const fullness = ((this.loads[link.index] ?? 0) + seconds / 2) / peak;
    let cost = (haste + (caution * (0.3 + fullness * fullness) * seconds) / peak) * seconds * scale;
    for (const { limit, share, onlyIfRelayed } of this.limits.chargesOn(link)) {
      if (onlyIfRelayed && !relayed) continue;
      const level = Math.min(STEEPEST, ((this.loads[limit] ?? 0) + (this.margins[limit] ?? 0) - peak) * scale);
      const rise = share(bytes) * seconds * scale;
      const curved = Math.min(rise, STEEPEST - level);
      if (level + rise < -STEEPEST) continue;
      cost += Math.exp(level + curved) * (rise - curved - Math.expm1(-curved));
    }
    return cost;
  }
}
