// A local search on the order in which files are booked, and on their routes.
import type { Random } from '../../replay/random.js';
import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import { arrivalOf, type Booking, canTake, type Problem, type Routed, type Schedule, secondsOn } from '../problem.js';
import { RouteTree } from '../routing/route-tree.js';
import { bookInOrder } from './book-in-order.js';

/** A change that is this much worse is still taken, about a third of the time, as a share of the gap. */
const TEMPERATURE = 0.01;

export function reorder(problem: Problem, best: Incumbent, random: Random, deadline: Deadline): void {
  let current = best.schedule;
  let score = scoreOf(problem, current, best.bound);
  while (!deadline.hasPassed && !best.isGoodEnough) {
    const order = changed(problem, current, random);
    const gap = best.makespan - best.bound;
    const target = random() < 0.5 ? current.makespan * (1 - 1e-9) : current.makespan - gap * random() ** 2;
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

function changed(problem: Problem, { bookings, makespan }: Schedule, random: Random): Routed[] {
  const order: Routed[] = [...bookings];
  const anyOf = <T>(items: T[]): T => items[Math.floor(random() * items.length)] as T;
  const last = anyOf(bookings.filter((booking) => arrivalOf(booking) === makespan));
  const link = anyOf(last.route);
  const rivals = bookings.filter(({ route }) =>
    route.some((each) => each === link || (link.group && each.group === link.group)),
  );
  const move = (booking: Booking, to: number, routed: Routed = booking): void => {
    order.splice(order.indexOf(booking), 1);
    order.splice(Math.floor(to), 0, routed);
  };
  const dice = random();
  const chosen = random() < 0.25 ? last : bySize(random() < 0.7 ? rivals : bookings, random);
  const at = order.indexOf(chosen);
  if (dice < 0.25) move(chosen, at * random() ** 2);
  else if (dice < 0.4) move(chosen, order.indexOf(bySize(rivals, random)) + 1);
  else if (dice < 0.5) move(anyOf(rivals), order.indexOf(bySize(rivals, random)) * random());
  else if (dice < 0.7) move(chosen, at, { file: chosen.file, route: detour(problem, chosen, random) });
  else if (dice < 0.97) {
    const partners = bookings.filter(
      (each) =>
        each.route.some((link, hop) => link !== chosen.route[hop]) &&
        canTake(chosen.file, each.route) &&
        canTake(each.file, chosen.route),
    );
    if (partners.length > 0) {
      const other = bySize(partners, random);
      order[order.indexOf(other)] = { file: chosen.file, route: other.route };
      order[at] = { file: other.file, route: chosen.route };
    } else move(chosen, at * random(), { file: chosen.file, route: detour(problem, chosen, random) });
  } else return bookings.toSorted((a, b) => arrivalOf(a) - arrivalOf(b));
  return order;
}

/** Draws one, the likelier the longer it is on its way. */
function bySize(bookings: Booking[], random: Random): Booking {
  const weightOf = ({ times }: Booking): number => times.reduce((sum, { start, end }) => sum + end - start, 0);
  let rest = random() * bookings.reduce((sum, booking) => sum + weightOf(booking), 0);
  for (const booking of bookings) {
    rest -= weightOf(booking);
    if (rest <= 0) return booking;
  }
  return bookings[0] as Booking;
}

/** A fairly fast route that avoids one link of the present one, where it can. */
function detour(problem: Problem, { file, route }: Routed, random: Random) {
  const avoided = route[Math.floor(random() * route.length)];
  const factors = problem.links.map((link) => (link === avoided ? 1e6 : 1 + 2 * random()));
  return new RouteTree(problem, file.bytes, (link) => secondsOn(link, 1) * (factors[link.index] ?? 1)).routeOf(file);
}
