import { groupBy } from '../../../offline/statistics.js';
import { linkKey, type Network } from '../../network/network.js';
import { greedyPlan } from '../plan.js';
import { Detours } from './detours.js';
import { Load } from './load.js';
import { type Courses, courseOf, type Revision, type Situation, secondsAt, type Underway } from './situation.js';

/** Files stay where they are up to this share of their link's new load. The rest even the links out. */
const STAYING_SHARE = 0.9;

/** Draws up plans for one situation, each around a set of files whose ways are fixed. */
export class Draft {
  private readonly lively: Network;
  private readonly preferred: Detours;
  private readonly lastResort: Detours;

  constructor(private readonly situation: Situation) {
    const { network, destination, silent } = situation;
    this.lively = { ...network, links: network.links.filter((link) => !silent.has(linkKey(link))) };
    this.preferred = new Detours(this.lively, destination);
    this.lastResort = new Detours(network, destination);
  }

  isSound(file: Underway): boolean {
    return this.preferred.allows(file);
  }

  /** The files that go on with the hop that they have begun. One waits for a silent link as long as it took so far. */
  begun(): Courses {
    const { network, files, silent } = this.situation;
    const rates = new Map(network.links.map((link) => [linkKey(link), link.mbps]));
    const courses: Courses = new Map();
    for (const file of files) {
      const [first] = file.way;
      if (!first || file.begun === null || file.barred.has(linkKey(first)) || !file.holders.includes(first.from))
        continue;
      const mbps = rates.get(linkKey(first));
      if (mbps === undefined || secondsAt(mbps, file.begun) < (silent.get(linkKey(first)) ?? 0)) continue;
      const onward = this.isSound(file) ? file.way.slice(1) : this.preferred.wayOf(file, [first.to]);
      if (onward) courses.set(file, { way: [{ ...first, start: -Infinity }, ...onward], ahead: file.begun });
    }
    return courses;
  }

  /** Adds to `fixed` the files that can keep their ways and leave each link with about its load in `model`. */
  staying(fixed: Courses, model: Revision): Courses {
    const { network, files } = this.situation;
    const [target, load] = [new Load(network, model.courses), new Load(network, fixed)];
    const courses = new Map(fixed);
    const candidates = files.filter((file) => !fixed.has(file) && this.isSound(file));
    // Small files with several sources are the best for evening out, so they are the last to stay.
    candidates.sort(
      (a, b) => a.holders.length - b.holders.length || (b.begun ?? -1) - (a.begun ?? -1) || b.bytes - a.bytes,
    );
    for (const file of candidates) {
      if (file.way.some((step) => load.bytesOn(step) + file.bytes > STAYING_SHARE * target.bytesOn(step))) continue;
      courses.set(file, { way: file.way, ahead: 0 });
      load.add(file, { way: file.way, ahead: 0 });
    }
    return courses;
  }

  /** Plans every other file around those that are fixed. */
  complete(fixed: Courses): Revision {
    const { network, destination, files } = this.situation;
    const courses = new Map(fixed);
    const free: Underway[] = [];
    for (const file of files.filter((each) => !fixed.has(each))) {
      const detour = this.preferred.wayOf(file);
      if (detour && file.barred.size === 0) free.push(file);
      else if (!detour && this.lastResort.allows(file)) courses.set(file, courseOf(file));
      else courses.set(file, { way: detour ?? this.lastResort.wayOf(file) ?? [], ahead: 0 });
    }
    const load = new Load(network, courses);
    const request = { destination, files: free.map(({ name, bytes, holders }) => ({ name, bytes, sources: holders })) };
    const { hops } = greedyPlan(this.everySite(), request, { busySeconds: (link) => load.secondsOn(link) });
    const ways = groupBy(hops, ({ file }) => file);
    for (const file of free) courses.set(file, { way: ways.get(file.name) ?? [], ahead: 0 });
    return { courses, seconds: new Load(network, courses).seconds };
  }

  /** A site that has lost all its links is still a source, and must not pass for a misspelt one. */
  private everySite(): Network {
    const { files, destination } = this.situation;
    const names = new Set([destination, ...files.flatMap(({ holders }) => holders)]);
    for (const { name } of this.lively.sites) names.delete(name);
    return { ...this.lively, sites: [...this.lively.sites, ...[...names].map((name) => ({ name }))] };
  }
}
