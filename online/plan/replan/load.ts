import { groupBy, sumOf } from '../../../offline/statistics.js';
import { type Ends, linkKey, type Network } from '../../network/network.js';
import { type Course, type Courses, secondsAt, type Underway } from './situation.js';

/** The work that some files put on a network. It is the one yardstick for the plan in force and for its rivals. */
export class Load {
  private readonly rates: Map<string, number>;
  private readonly bytes = new Map<string, number>();
  private longestWay = 0;

  constructor(
    private readonly network: Network,
    courses: Courses,
  ) {
    this.rates = new Map(network.links.map((link) => [linkKey(link), link.mbps]));
    for (const [file, course] of courses) this.add(file, course);
  }

  add(file: Underway, { way, ahead }: Course): void {
    const seconds = sumOf(way, (step, index) => {
      const bytes = file.bytes - (index === 0 ? ahead : 0);
      this.bytes.set(linkKey(step), this.bytesOn(step) + bytes);
      return this.secondsFor(step, bytes);
    });
    this.longestWay = Math.max(this.longestWay, seconds);
  }

  bytesOn(link: Ends): number {
    return this.bytes.get(linkKey(link)) ?? 0;
  }

  secondsOn(link: Ends): number {
    return this.secondsFor(link, this.bytesOn(link));
  }

  /** Until the busiest link or group is done, or the file with the longest way. */
  get seconds(): number {
    const { links, groups } = this.network;
    const members = groupBy(links, ({ group }) => group);
    const bytesIn = (group: string): number => sumOf(members.get(group) ?? [], (link) => this.bytesOn(link));
    return Math.max(
      this.longestWay,
      ...links.map((link) => this.secondsOn(link)),
      ...groups.map(({ name, mbps }) => secondsAt(mbps, bytesIn(name))),
    );
  }

  private secondsFor(link: Ends, bytes: number): number {
    return secondsAt(this.rates.get(linkKey(link)) ?? Infinity, bytes);
  }
}
