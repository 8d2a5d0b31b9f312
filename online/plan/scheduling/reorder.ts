// A local search on the order in which files are booked, and on their routes.
import type { Random } from '../../replay/random.js';
import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import { arrivalOf, type Problem, type Schedule } from '../problem.js';
import { bookInOrder } from './book-in-order.js';
import { nearbyOrder } from './nearby-order.js';

/** A change that is worse by this share of the gap is still taken, about a third of the time. */
const TEMPERATURE = 0.01;

export function reorder(problem: Problem, best: Incumbent, random: Random, deadline: Deadline): void {
  let current = best.schedule;
  let score = scoreOf(problem, current, best.bound);
  while (!deadline.hasPassed && !best.isGoodEnough) {
    const order = nearbyOrder(problem, current, random);
    const { gap } = best;
    const target = random() < 0.5 ? best.ceiling : current.makespan - gap * random() ** 2;
    const allowed = score - TEMPERATURE * gap * Math.log(1 - random());
    const next = bookInOrder(problem, order, { target, giveUpAt: allowed, deadline });
    if (!next) continue;
    best.offer(next);
    const nextScore = scoreOf(problem, next, best.bound);
    if (nextScore <= allowed) [current, score] = [next, nextScore];
  }
}

/** The makespan, and a little for each link whose files end late: many steps leave the makespan itself as it was. */
function scoreOf({ links }: Problem, { bookings, makespan }: Schedule, bound: number): number {
  const lateness = links.map(() => 0);
  for (const booking of bookings) {
    const late = arrivalOf(booking) - bound;
    if (late > 0) for (const { index } of booking.route) lateness[index] = Math.max(lateness[index] ?? 0, late);
  }
  return makespan + lateness.reduce((sum, late) => sum + late, 0) / links.length;
}
