import type { Watcher } from '../driver.js';
import type { Item } from './item.js';
import { canShareJob } from './jobs/body.js';

/** The files that a mover has taken, and not yet submitted. */
export class Backlog {
  private items: Item[] = [];
  private watchers: Watcher[] = [];

  get length(): number {
    return this.items.length;
  }

  add(items: readonly Item[], watcher: Watcher): void {
    this.items = this.items.concat(items);
    this.watchers.push(watcher);
  }

  putBack(items: readonly Item[]): void {
    this.items = items.concat(this.items);
  }

  /** The next file, and up to `most` in all that can go in one job with it. */
  take(most: number): Item[] {
    const [first, ...others] = this.items;
    if (!first) return [];
    const fits = (item: Item): boolean => !first.goesAlone && !item.goesAlone && canShareJob(first.piece, item.piece);
    const taken = new Set([first, ...others.filter(fits).slice(0, most - 1)]);
    this.items = others.filter((item) => !taken.has(item));
    return [...taken];
  }

  /** Asks for another batch once fewer than this many files are left. */
  topUpTo(files: number): void {
    if (this.items.length < files) for (const watcher of this.watchers.splice(0)) watcher.draining();
  }

  clear(): void {
    [this.items, this.watchers] = [[], []];
  }
}
