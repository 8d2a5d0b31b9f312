import { arrivalOf, type Booking, type Problem, type Routed, type Schedule } from '../problem.js';
import { chunkSizeOf } from './chunks.js';
import { Timetable } from './timetable.js';

/** How many links the searches for other routes may look at in all. */
const LINK_VISITS = 5e5;

/** Books each file as early as it fits. One that would arrive after `target` takes a quicker route if there is one. */
export function bookInOrder(problem: Problem, order: Routed[], target: number): Schedule {
  const timetable = new Timetable(problem, 4 * chunkSizeOf(problem));
  let searches = LINK_VISITS / problem.links.length;
  let makespan = 0;
  const bookings = order.map((routed): Booking => {
    let booking = timetable.fit(routed);
    if (arrivalOf(booking) > target && searches-- > 0) {
      const route = timetable.quickestRoute(routed.file, arrivalOf(booking));
      const other = route && timetable.fit({ file: routed.file, route });
      if (other && arrivalOf(other) < arrivalOf(booking)) booking = other;
    }
    timetable.book(booking);
    makespan = Math.max(makespan, arrivalOf(booking));
    return booking;
  });
  return { bookings, makespan };
}
