// Booking a file's hops all at once leaves gaps on busy links. Pushing every hop to the end of the schedule, and then
// back to the start, closes them: short hops slip past long ones each way, and the gaps gather at the far end.
import type { Deadline } from '../deadline.js';
import { arrivalOf, type Booking, type Link, type Problem, type Schedule, scheduleOf } from '../problem.js';
import { Timetable } from './timetable.js';

/** Books the hops afresh, one by one in their order of start. Undefined if time runs out. */
export function pushedEarly(
  problem: Problem,
  old: Booking[],
  deadline: Deadline,
  isMirrored = false,
): Schedule | undefined {
  const timetable = new Timetable(problem);
  const bookings = old.map(({ file, route }): Booking => ({ file, route, times: [] }));
  const turns: { start: number; booking: Booking }[] = [];
  for (const [index, booking] of bookings.entries()) {
    for (const { start } of old[index]?.times ?? []) turns.push({ start, booking });
  }
  for (const [turn, { booking }] of turns.sort((a, b) => a.start - b.start).entries()) {
    if (turn % 1024 === 0 && deadline.hasPassed) return undefined;
    const { file, route, times } = booking;
    if (times.length === route.length) continue;
    if (times.length > 0 || isMirrored || route.every(({ to }) => to.room === Infinity)) {
      times.push(timetable.bookHop(route[times.length] as Link, arrivalOf(booking), file.bytes));
    } else {
      booking.times = timetable.fit(booking).times;
      timetable.book(booking);
    }
  }
  return scheduleOf(bookings);
}

/** The last hops end at `horizon` or later. It overlooks storage, so it is good only as an order for `pushedEarly`. */
export function pushedLate(
  problem: Problem,
  old: Booking[],
  horizon: number,
  deadline: Deadline,
): Booking[] | undefined {
  const pushed = pushedEarly(problem, mirrored(old, 0), deadline, true);
  return pushed && mirrored(pushed.bookings, Math.max(horizon, pushed.makespan));
}

const mirrored = (bookings: Booking[], horizon: number): Booking[] =>
  bookings.map(({ file, route, times }) => ({
    file,
    route: route.toReversed(),
    times: times.map(({ start, end }) => ({ start: horizon - end, end: horizon - start })).reverse(),
  }));
