import type { Random } from '../../replay/random.js';
import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import type { Problem, Routed } from '../problem.js';
import { bookInOrder } from './book-in-order.js';
import { chunksOf } from './chunks.js';
import { orderingsFor } from './orders.js';

/** The scheduling stage, for many files: books them in several orders, each with a target between the bounds. */
export function tryOrders(
  problem: Problem,
  routed: Routed[],
  best: Incumbent,
  random: Random,
  deadline: Deadline,
): void {
  if (best.isGoodEnough || deadline.hasPassed) return;
  const chunks = chunksOf(problem, routed);
  for (const ordering of orderingsFor(problem)) {
    if (best.isGoodEnough || deadline.hasPassed) break;
    const order = chunks.flatMap((chunk) => ordering(chunk, random));
    const target = best.bound + (best.ceiling - best.bound) * random();
    best.offer(bookInOrder(problem, order, { target, giveUpAt: best.makespan, deadline }));
  }
}
