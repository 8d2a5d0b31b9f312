// A local search that takes some files out, squeezes the rest, and books those files again by the quickest routes left.
import type { Random } from '../../replay/random.js';
import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import { arrivalOf, type Booking, type Problem, type Schedule, scheduleOf } from '../problem.js';
import { pushedEarly, pushedLate } from './squeeze.js';
import { Timetable } from './timetable.js';

/** A change that is worse by this share of the gap is still taken, about a third of the time. */
const TEMPERATURE = 0.01;
const MOST_TAKEN_OUT = 200;

export function rebook(problem: Problem, best: Incumbent, random: Random, deadline: Deadline): void {
  let current = best.schedule;
  while (!deadline.hasPassed && !best.isGoodEnough) {
    const target = current.makespan - best.gap * 0.3 * random() ** 2;
    const next = rebooked(problem, current, target, random, deadline);
    best.offer(next);
    if (next && next.makespan <= current.makespan - TEMPERATURE * best.gap * Math.log(1 - random())) current = next;
  }
}

function rebooked(problem: Problem, schedule: Schedule, target: number, random: Random, deadline: Deadline) {
  const out = chooseOut(schedule, target, random);
  const late = pushedLate(
    problem,
    schedule.bookings.filter((booking) => !out.has(booking)),
    target,
    deadline,
  );
  // The gaps are at the start after one push, and at the end after two.
  const kept = late && random() < 0.5 ? pushedEarly(problem, late, deadline)?.bookings : late;
  if (!kept) return undefined;
  const timetable = new Timetable(problem);
  for (const booking of kept) timetable.book(booking);
  const keepsRouteUntil = random() < 0.5 ? 0 : target;
  for (const booking of [...out].sort((a, b) => b.file.bytes - a.file.bytes)) {
    if (deadline.hasPassed) return undefined;
    const again = timetable.fitSoonest(booking, keepsRouteUntil * random());
    timetable.book(again);
    kept.push(again);
  }
  return kept === late ? pushedEarly(problem, kept, deadline) : scheduleOf(kept);
}

/** Some of the files that end late, and some of the small ones on their links, which can fill the most gaps. */
function chooseOut({ bookings }: Schedule, target: number, random: Random): Set<Booking> {
  const late = bookings.filter((booking) => arrivalOf(booking) >= target);
  const links = new Set(late.flatMap(({ route }) => route));
  const largest = bookings[Math.floor(random() * bookings.length)]?.file.bytes ?? 0;
  const near = bookings.filter(({ file, route }) => file.bytes <= largest && route.some((link) => links.has(link)));
  const share = (MOST_TAKEN_OUT * random() ** 2) / near.length;
  const lateShare = random();
  return new Set([...late.filter(() => random() < lateShare), ...near.filter(() => random() < share)]);
}
