import type { Deadline } from '../deadline.js';
import { arrivalOf, type Booking, type Problem, type Routed, type Schedule } from '../problem.js';
import { Timetable } from './timetable.js';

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
  const timetable = new Timetable(problem);
  const bookings: Booking[] = [];
  let makespan = 0;
  for (const routed of order) {
    const booking = timetable.fitSoonest(routed, target);
    makespan = Math.max(makespan, arrivalOf(booking));
    if (makespan > giveUpAt || (bookings.length % 64 === 0 && deadline?.hasPassed)) return undefined;
    timetable.book(booking);
    bookings.push(booking);
  }
  return { bookings, makespan };
}
