import type { Deadline } from '../deadline.js';
import { arrivalOf, type Booking, type Problem, type Routed, type Schedule } from '../problem.js';
import { chunkSizeOf } from './chunks.js';
import { Timetable } from './timetable.js';

/** How many links the searches for other routes may look at in all. */
const LINK_VISITS = 5e5;

export interface Aims {
  /** A file that would arrive later takes a quicker route, if there is one. */
  target: number;
  /** If a file arrives later still, there is no schedule. */
  giveUpAt?: number;
  deadline?: Deadline;
}

/** Books each file as early as it fits, in the gaps that those before it left. */
export function bookInOrder(problem: Problem, order: Routed[], aims: Aims): Schedule | undefined {
  const { target, giveUpAt = Infinity, deadline } = aims;
  const timetable = new Timetable(problem, 4 * chunkSizeOf(problem));
  const bookings: Booking[] = [];
  let searches = LINK_VISITS / problem.links.length;
  let makespan = 0;
  for (const routed of order) {
    let booking = timetable.fit(routed);
    if (arrivalOf(booking) > target && searches-- > 0) {
      const route = timetable.quickestRoute(routed.file, arrivalOf(booking));
      const other = route && timetable.fit({ file: routed.file, route });
      if (other && arrivalOf(other) < arrivalOf(booking)) booking = other;
    }
    makespan = Math.max(makespan, arrivalOf(booking));
    if (makespan > giveUpAt || (bookings.length % 64 === 0 && deadline?.hasPassed)) return undefined;
    timetable.book(booking);
    bookings.push(booking);
  }
  return { bookings, makespan };
}
