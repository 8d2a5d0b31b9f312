import { type File, type Link, type Problem, type Route, type Site, secondsOn } from '../problem.js';

const MOST_AT_A_SITE = 150;

/** A route from some site, and all that the integer programme needs to know of it. */
export interface Choice {
  route: Route;
  /** A bit for each bottleneck link that it takes. */
  crosses: bigint;
  secondsPerByte: number;
  /** That of its tightest relay. */
  room: number;
}

/**
 * For each site, the routes that no other beats at once in the bottlenecks crossed, in speed and in room. However many
 * routes a network has, they differ in few ways that matter. Undefined if even those are too many.
 */
export function choicesBySite({ destination }: Problem, bottlenecks: Link[]): Map<Site, Choice[]> | undefined {
  const bits = new Map(bottlenecks.map((link, bit) => [link, 1n << BigInt(bit)]));
  const arrived: Choice = { route: [], crosses: 0n, secondsPerByte: 0, room: Infinity };
  const choices = new Map([[destination, [arrived]]]);
  const queue = [{ site: destination, onward: arrived }];
  for (const { site, onward } of queue) {
    if (!choices.get(site)?.includes(onward)) continue;
    for (const link of site.inbound) {
      const choice = {
        route: [link, ...onward.route],
        crosses: onward.crosses | (bits.get(link) ?? 0n),
        secondsPerByte: onward.secondsPerByte + secondsOn(link, 1),
        room: Math.min(onward.room, site.room),
      };
      const rivals = choices.get(link.from) ?? [];
      if (rivals.some((rival) => beats(rival, choice))) continue;
      if (rivals.length >= MOST_AT_A_SITE) return undefined;
      choices.set(link.from, [...rivals.filter((rival) => !beats(choice, rival)), choice]);
      queue.push({ site: link.from, onward: choice });
    }
  }
  return choices;
}

/** A file's choices that take less than `ceiling`. One that takes no more than `ample` counts as fast enough. */
export function choicesFor(
  { bytes, sources }: File,
  bySite: Map<Site, Choice[]>,
  ample: number,
  ceiling: number,
): Choice[] {
  const open = sources
    .flatMap((site) => bySite.get(site) ?? [])
    .filter(
      ({ route, room, secondsPerByte }) =>
        bytes <= room && bytes * secondsPerByte < ceiling && !route.some(({ to }) => sources.includes(to)),
    )
    .sort((a, b) => a.secondsPerByte - b.secondsPerByte);
  let kept: Choice[] = [];
  for (const choice of open) {
    if (kept.some((rival) => crossesNoMore(rival, choice))) continue;
    if (bytes * choice.secondsPerByte <= ample) kept = kept.filter((rival) => !crossesNoMore(choice, rival));
    kept.push(choice);
  }
  return kept;
}

const crossesNoMore = (a: Choice, b: Choice): boolean => (a.crosses & b.crosses) === a.crosses;

const beats = (a: Choice, b: Choice): boolean =>
  a.secondsPerByte <= b.secondsPerByte && a.room >= b.room && crossesNoMore(a, b);
