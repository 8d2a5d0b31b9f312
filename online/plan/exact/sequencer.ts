// The exact scheduling stage, for fixed routes. It tries hops in every order of start, each as early as it can go.
// Any schedule is matched or beaten by one of those. Since no hop starts before the last one did, whatever has room
// when a hop starts has room until it ends.
import type { Deadline } from '../deadline.js';
import {
  areAlike,
  type Booking,
  GROUP_SLACK,
  type Link,
  type Problem,
  type Routed,
  type Schedule,
  secondsOn,
} from '../problem.js';

interface Hold {
  until: number;
  amount: number;
}

interface Step {
  /** The file's position. */
  index: number;
  start: number;
}

export class Sequencer {
  private readonly bookings: Booking[];
  private readonly freeAt: number[];

  constructor(
    problem: Problem,
    routed: Routed[],
    private readonly ceiling: number,
    private readonly deadline: Deadline,
  ) {
    this.bookings = routed.map((each) => ({ ...each, times: [] }));
    this.freeAt = problem.links.map(({ freeAt }) => freeAt);
  }

  /** A schedule that ends before the ceiling. Undefined if there is none, or if time ran out. */
  search(last: Step = { index: -1, start: 0 }): Schedule | undefined {
    const { bookings, freeAt } = this;
    const bound = this.boundAfter(last.start);
    if (bound >= this.ceiling || this.deadline.hasPassed) return undefined;
    if (bookings.every(({ route, times }) => times.length === route.length)) return { bookings, makespan: bound };
    for (const step of this.stepsAfter(last)) {
      const { file, route, times } = bookings[step.index] as Booking;
      const link = route[times.length] as Link;
      const [before = 0, end] = [freeAt[link.index], step.start + secondsOn(link, file.bytes)];
      times.push({ start: step.start, end });
      freeAt[link.index] = end;
      const schedule = this.search(step);
      if (schedule) return schedule;
      times.pop();
      freeAt[link.index] = before;
    }
    return undefined;
  }

  private stepsAfter(last: Step): Step[] {
    const steps: Step[] = [];
    let firstEnd = Infinity;
    for (const [index, { file, route, times }] of this.bookings.entries()) {
      const [link, twin] = [route[times.length], this.bookings[index - 1]];
      // Files that are alike and share a route set out in the order in which they are listed.
      if (!link || (twin?.times.length === 0 && twin.route === route && areAlike(twin.file, file))) continue;
      const start = this.earliest(link, file.bytes, times.at(-1)?.end ?? 0, last.start);
      if (link.to.room === Infinity) firstEnd = Math.min(firstEnd, start + secondsOn(link, file.bytes));
      if (start > last.start || (start === last.start && index >= last.index)) steps.push({ index, start });
    }
    // To wait while another hop could have run from start to end gains nothing, unless that one would fill a relay.
    return steps.filter(({ start }) => start <= firstEnd && start < Infinity).sort((a, b) => a.start - b.start);
  }

  /** It is before `now` only for a hop that nothing but its link could have held back, and that has missed its turn. */
  private earliest(link: Link, bytes: number, ready: number, now: number): number {
    const { group, to, mbps } = link;
    let start = Math.max(ready, this.freeAt[link.index] ?? 0);
    if (group) {
      const holds = group.links.map((each) => ({ until: this.freeAt[each.index] ?? 0, amount: each.mbps }));
      start = Math.max(start, now, whenAtMost(holds, group.mbps * GROUP_SLACK - mbps));
    }
    if (to.room === Infinity) return start;
    const holds = this.bookings.flatMap(({ file, route, times }) => {
      const hop = route.findIndex((each) => each.to === to);
      return times[hop] ? { until: times[hop + 1]?.end ?? Infinity, amount: file.bytes } : [];
    });
    return Math.max(start, now, whenAtMost(holds, to.room - bytes));
  }

  /** Each file's remaining hops one after another, and each link's remaining work between a head and a tail. */
  private boundAfter(now: number): number {
    const work = new Map<Link, { head: number; seconds: number; tail: number }>();
    let bound = 0;
    for (const { file, route, times } of this.bookings) {
      const ahead = route.slice(times.length);
      let time = times.at(-1)?.end ?? 0;
      let tail = ahead.reduce((sum, link) => sum + secondsOn(link, file.bytes), 0);
      for (const link of ahead) {
        const seconds = secondsOn(link, file.bytes);
        const head = Math.max(time, now, this.freeAt[link.index] ?? 0);
        const known = work.get(link) ?? { head, seconds: 0, tail };
        [time, tail] = [head + seconds, tail - seconds];
        work.set(link, {
          head: Math.min(known.head, head),
          seconds: known.seconds + seconds,
          tail: Math.min(known.tail, tail),
        });
      }
      bound = Math.max(bound, time);
    }
    for (const { head, seconds, tail } of work.values()) bound = Math.max(bound, head + seconds + tail);
    return bound;
  }
}

/** The first time from which the holds add up to `most` or less. */
function whenAtMost(holds: Hold[], most: number): number {
  let held = 0;
  for (const { until, amount } of holds.sort((a, b) => (a.until < b.until ? 1 : a.until > b.until ? -1 : 0))) {
    held += amount;
    if (held > most) return until;
  }
  return 0;
}
