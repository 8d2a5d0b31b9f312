import type { Problem } from '../problem.js';
import type { Limits } from '../routing/limits.js';
import { marginsOf } from '../routing/margins.js';
import { fastestRoutes } from '../routing/route-tree.js';
import { bandsOf } from './bands.js';
import { cheapestFor, makespanToPay } from './price-bound.js';

/** Needs no solver: the slowest file alone, the links into the destination, and the limits that `spans` shows fullest. */
export function quickBound(problem: Problem, limits: Limits, spans: number[]): number {
  const { links, destination } = problem;
  const [bands, margins] = [bandsOf(problem), marginsOf(problem, limits)];
  const peak = spans.reduce((most, span) => Math.max(most, span), 0);
  const guesses = [
    links.map(({ to, mbps }) => (to === destination ? mbps : 0)),
    links.map(({ index, mbps }) => ((spans[index] ?? 0) >= 0.8 * peak ? mbps : 0)),
    spans.map((span) => (span === peak ? 1 : 0)),
  ];
  const bounds = guesses.map((prices) => {
    const cost = bands.reduce((sum, band) => sum + cheapestFor(problem, limits, band, prices).cost, 0);
    return makespanToPay(cost, prices, margins);
  });
  return Math.max(slowestAlone(problem), ...bounds);
}

function slowestAlone(problem: Problem): number {
  const rooms = problem.sites.map(({ room }) => room).sort((a, b) => a - b);
  let [fastest, slowest] = [fastestRoutes(problem, Infinity), 0];
  for (const { bytes, sources } of problem.files) {
    // The files shrink, so more and more relays open to them.
    const closed = rooms.length;
    while ((rooms.at(-1) ?? -1) >= bytes) rooms.pop();
    if (rooms.length < closed) fastest = fastestRoutes(problem, bytes);
    slowest = Math.max(slowest, bytes * fastest.costFrom(fastest.cheapestOf(sources)));
  }
  return slowest;
}
