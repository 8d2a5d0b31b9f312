import { type Ends, linkKey } from '../../../online/network/network.js';
import type { Underway, Way } from '../../../online/plan/replan/situation.js';
import type { RequestedFile } from '../../../online/plan/request.js';
import { digestOf } from './staging.js';

/** All that one hop of a file may have left at the far end of its link: a part, or a whole copy. */
export interface Footprint {
  link: Ends;
  /** True while it only holds room, and no copy has been ready to write. */
  isUntouched?: boolean;
  /** The partial file's path under that site's folder. */
  part?: string;
  whole?: Arrival;
  /** The bytes that this run has stored. */
  moved?: number;
  /** While it is being removed. */
  clearing?: boolean;
}

export interface Arrival {
  version: string | null;
  /** The first hop, and the version of the replica that it read. */
  origin: Ends & { version: string | null };
  /** Whether checksums were compared on every hop. */
  checked: boolean;
}

/** One file of a request, and how far it has come. */
export class Parcel implements Underway {
  readonly name: string;
  readonly bytes: number;
  readonly key: string;
  /** The sites whose own replica has not been found wanting. */
  sources: string[];
  /** By link key. */
  readonly footprints = new Map<string, Footprint>();
  readonly barred = new Set<string>();
  /** Why each source or link that it has tried is of no use. */
  readonly errors: string[] = [];
  way: Way = [];
  begun: number | null = null;
  /** The key of the link whose copy has it. No other may touch it meanwhile. */
  carrier: string | null = null;
  isDelivered = false;

  constructor({ name, bytes, sources }: RequestedFile) {
    this.name = name;
    this.bytes = bytes;
    this.key = digestOf(name, bytes);
    this.sources = sources;
  }

  get holders(): string[] {
    const staged = [...this.footprints.values()].filter(({ whole }) => whole);
    return [...new Set([...this.sources, ...staged.map(({ link }) => link.to)])];
  }

  /** The key of the link that it is to take next. */
  get next(): string | null {
    return this.way[0] ? linkKey(this.way[0]) : null;
  }

  /** Our own whole copy at a site. */
  copyAt(site: string): Footprint | undefined {
    return [...this.footprints.values()].find(({ link, whole }) => whole && link.to === site);
  }

  bar(link: Ends, error: string): void {
    this.barred.add(linkKey(link));
    this.errors.push(error);
  }

  /** Starts from the last site on the way that has the file. */
  follow(way: Way): void {
    const { next, holders } = this;
    this.way = way.slice(
      Math.max(
        0,
        way.findLastIndex(({ from }) => holders.includes(from)),
      ),
    );
    if (this.next !== next) this.begun = null;
  }
}
