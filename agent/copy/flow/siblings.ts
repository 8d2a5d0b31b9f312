import { sumOf } from '../../../offline/statistics.js';
import type { Caps } from '../settings.js';

interface Sibling {
  /** True when its channels are running out of work. */
  draining: boolean;
  ended: boolean;
  bytesPerSecond: number | null;
}

/**
 * How one size class stands towards the others of its route, which come smallest first. Small files wait on round
 * trips and cannot make up for lost time, so the smallest class that still has work leads: it alone is tuned, and
 * the others fill the rest of the link with a part of their streams. Under a cap on the rate none leads: each is tuned
 * by what they give together.
 */
export class Siblings {
  constructor(
    private readonly all: () => readonly Sibling[],
    private readonly index: number,
    private readonly capsOfAll: Caps,
    private readonly isCapped = false,
  ) {}

  /** The part of its tuner's streams that the class may use: 1 for the leader. */
  share(): number {
    const { busy } = this;
    return this.isCapped || busy[0] === this.own ? 1 : 1 / busy.length;
  }

  /** Whether the others have run out of work. */
  isLast(): boolean {
    return this.busy.length === 1;
  }

  /** Its part of the caps. That only ever grows, so no batch under way can come to exceed it. */
  caps(): Caps {
    const { active } = this;
    const parts = active[0] === this.own ? active.length : 1;
    const { cc, p, streams } = this.capsOfAll;
    const partOf = (cap: number): number => Math.floor((cap * parts) / (2 * active.length - 1));
    return { cc: partOf(cc), p, streams: partOf(streams) };
  }

  /** What counts beside its own rate. Only the smallest class gains by taking from the others. */
  creditedBytesPerSecond(): number {
    const others = this.index === 0 && !this.isCapped ? [] : this.active.filter((flow) => flow !== this.own);
    return sumOf(others, ({ bytesPerSecond }) => bytesPerSecond ?? 0);
  }

  private get own(): Sibling | undefined {
    return this.all()[this.index];
  }

  private get busy(): Sibling[] {
    return this.active.filter((flow) => flow === this.own || !flow.draining);
  }

  private get active(): Sibling[] {
    return this.all().filter(({ ended }) => !ended);
  }
}
