import type { Random } from '../../replay/random.js';
import { arrivalOf, type Booking, canTake, type Problem, type Routed, type Schedule, secondsOn } from '../problem.js';
import { RouteTree } from '../routing/route-tree.js';

/** A schedule's order of booking with one random change, mostly to the last file or to one that is in its way. */
export function nearbyOrder(problem: Problem, { bookings, makespan }: Schedule, random: Random): Routed[] {
  const last = anyOf(
    bookings.filter((booking) => arrivalOf(booking) === makespan),
    random,
  );
  const link = anyOf(last.route, random);
  const rivals = bookings.filter(({ route }) => route.some((each) => (each.group ?? each) === (link.group ?? link)));
  const chosen = random() < 0.25 ? last : likelyLong(random() < 0.7 ? rivals : bookings, random);
  const at = bookings.indexOf(chosen);
  const rivalAt = bookings.indexOf(likelyLong(rivals, random));
  const moved = (booking: Routed, to: number): Routed[] =>
    (bookings as Routed[]).filter((each) => each !== booking).toSpliced(Math.floor(to), 0, booking);

  const dice = random();
  if (dice < 0.25) return moved(chosen, at * random() ** 2);
  if (dice < 0.4) return moved(chosen, rivalAt + 1);
  if (dice < 0.5) return moved(anyOf(rivals, random), rivalAt * random());
  if (dice < 0.53) return bookings.toSorted((a, b) => arrivalOf(a) - arrivalOf(b));
  const swapped = dice < 0.8 ? withRoutesSwapped(bookings, chosen, random) : undefined;
  return swapped ?? (bookings as Routed[]).with(at, detour(problem, chosen, random));
}

const anyOf = <T>(items: T[], random: Random): T => items[Math.floor(random() * items.length)] as T;

/** Draws one, the likelier the longer its hops. */
function likelyLong(bookings: Booking[], random: Random): Booking {
  const weightOf = ({ times }: Booking): number => times.reduce((sum, { start, end }) => sum + end - start, 0);
  let rest = random() * bookings.reduce((sum, booking) => sum + weightOf(booking), 0);
  for (const booking of bookings) {
    rest -= weightOf(booking);
    if (rest <= 0) return booking;
  }
  return bookings[0] as Booking;
}

function withRoutesSwapped(bookings: Booking[], chosen: Booking, random: Random): Routed[] | undefined {
  const partners = bookings.filter(
    ({ file, route }) =>
      route.some((link, hop) => link !== chosen.route[hop]) &&
      canTake(chosen.file, route) &&
      canTake(file, chosen.route),
  );
  if (partners.length === 0) return undefined;
  const other = likelyLong(partners, random);
  return (bookings as Routed[])
    .with(bookings.indexOf(other), { file: chosen.file, route: other.route })
    .with(bookings.indexOf(chosen), { file: other.file, route: chosen.route });
}

/** A fairly fast route that avoids one link of the present one, where it can. */
function detour(problem: Problem, { file, route }: Routed, random: Random): Routed {
  const avoided = anyOf(route, random);
  const factors = problem.links.map((link) => (link === avoided ? 1e6 : 1 + 2 * random()));
  const tree = new RouteTree(problem, file.bytes, (link) => secondsOn(link, 1) * (factors[link.index] ?? 1));
  return { file, route: tree.routeOf(file) };
}
