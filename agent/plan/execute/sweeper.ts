import pLimit from 'p-limit';
import { type Ends, linkKey } from '../../../online/network/network.js';
import { now } from '../../copy/clock.js';
import { LOOKUPS_AT_ONCE } from '../../copy/route.js';
import type { CopyFailure } from '../../copy/types.js';
import { displayed } from '../../location.js';
import { type Context, shownStaging } from './context.js';
import type { Footprint, Parcel } from './parcel.js';
import { stagedPath, stagingFolder } from './staging.js';

const RETRY_SECONDS = 5;

type Owner = Pick<Parcel, 'key' | 'bytes' | 'footprints'>;

/** The only code here that deletes. It also counts the room at relays: taken before a hop, freed once that is cleared. */
export class Sweeper {
  private readonly taken = new Map<string, number>();
  private readonly sweeping = new Set<Promise<void>>();
  /** By site, so that one which does not answer holds up no other. */
  private readonly limits = new Map<string, ReturnType<typeof pLimit>>();
  private readonly failed = new Map<Footprint, { owner: Owner; error: string }>();
  private retriedAt = now();

  constructor(
    private readonly context: Context,
    private readonly onSwept: () => void,
  ) {}

  get isBusy(): boolean {
    return this.sweeping.size > 0;
  }

  takenAt(site: string): number {
    return this.taken.get(site) ?? 0;
  }

  /** Makes sure that a hop has a footprint, and so its room. */
  reserve(owner: Owner, link: Ends, past?: Footprint): void {
    const known = owner.footprints.get(linkKey(link));
    if (known) return void this.failed.delete(known);
    owner.footprints.set(linkKey(link), past ?? { link, isUntouched: true });
    this.taken.set(link.to, this.takenAt(link.to) + owner.bytes);
  }

  /** Clears what a file has no more use for. One that has no way left keeps what it has moved, for the next run. */
  tidy(parcel: Parcel): void {
    const isStranded = !parcel.isDelivered && parcel.next === null;
    for (const [key, footprint] of parcel.footprints) {
      if (isStranded && !footprint.isUntouched) continue;
      const isSpent = footprint.whole ? parcel.isDelivered : key !== parcel.next;
      if (isSpent && key !== parcel.carrier && !this.failed.has(footprint)) this.clear(parcel, footprint);
    }
  }

  /** At a relay, the part of a file that has failed is worth less than its room. */
  clearRelayParts(parcel: Parcel): void {
    for (const footprint of parcel.footprints.values()) {
      const isPart = !footprint.whole && footprint.link.to !== this.context.destination;
      if (isPart && !this.failed.has(footprint)) this.clear(parcel, footprint);
    }
  }

  clear(owner: Owner, footprint: Footprint): void {
    const { link } = footprint;
    if (footprint.clearing || (footprint.whole && link.to === this.context.destination)) return;
    footprint.whole = undefined;
    footprint.clearing = true;
    const limit = this.limits.get(link.to) ?? pLimit(LOOKUPS_AT_ONCE);
    this.limits.set(link.to, limit);
    const sweep = limit(() => this.remove(owner, footprint))
      .catch((error) => void this.failed.set(footprint, { owner, error: this.context.account.worded(error) }))
      .finally(() => {
        footprint.clearing = false;
        this.sweeping.delete(sweep);
        this.onSwept();
      });
    this.sweeping.add(sweep);
  }

  /** Clears what earlier runs left of files that are no longer asked for. Their sizes are unknown, so it comes first. */
  async clearUnclaimed(): Promise<void> {
    for (const [key, footprints] of this.context.ledger.past.footprints) {
      for (const footprint of footprints.values()) this.clear({ key, bytes: 0, footprints }, footprint);
    }
    await Promise.all(this.sweeping);
  }

  /** Now and then, tries again where a site did not answer. */
  retry(afterSeconds = RETRY_SECONDS): void {
    if (this.isBusy) this.retriedAt = now();
    if (now() - this.retriedAt < afterSeconds) return;
    for (const [footprint, { owner }] of this.failed) this.clear(owner, footprint);
  }

  /** Removes the staging folders that are empty, and gives what is left behind against our will. */
  async finish(): Promise<CopyFailure[]> {
    const { ledger, destination, places, access, account, signal } = this.context;
    await Promise.all(this.sweeping);
    if (!signal.aborted) this.retry(0);
    await Promise.all(this.sweeping);
    this.tellOfStaged();
    if (signal.aborted) return [];

    const leftovers = new Map<string, string>();
    const pathOf = (site: string, path: string): string =>
      places.has(site) ? displayed(places.urlOf(site, path)) : `${site}: ${path}`;
    for (const [{ link, part = '' }, { error }] of this.failed) {
      leftovers.set(pathOf(link.to, link.to === destination ? part : stagingFolder(ledger.token, link.to)), error);
    }
    const relays = new Map([...ledger.past.used.values()].map((link) => [link.to, link]));
    const emptied = [...relays].filter(([site]) => site !== destination && this.takenAt(site) === 0);
    const removals = emptied.map(async ([site, link]) => {
      const folder = stagingFolder(ledger.token, site);
      try {
        const route = await access.to(link, 'to');
        if (!(await route.statDestination(places.urlOf(site, folder)))) return;
        await route.atDestination((storage) => storage.remove(places.urlOf(site, folder)));
      } catch (error) {
        // A relay that never took a file has nothing of ours to answer for.
        if ([...ledger.past.staged.values()].includes(site)) leftovers.set(pathOf(site, folder), account.worded(error));
      }
    });
    await Promise.all(removals);
    return [...leftovers].map(([path, error]) => ({ path, error }));
  }

  /** Names the staging folders that stay on purpose, and those that a changed url has put out of reach. */
  private tellOfStaged(): void {
    const { ledger, places, account } = this.context;
    const uncleared = new Set([...this.failed.keys()].map(({ link }) => link.to));
    for (const [folder, site] of ledger.past.staged) {
      if (!places.has(site) || folder !== shownStaging(this.context, site)) {
        account.warn(`The url of ${site} has changed. If ${folder} is still there, delete it`);
      } else if (this.takenAt(site) > 0 && !uncleared.has(site)) {
        account.warn(`${site} keeps files for the next run in ${folder}`);
      }
    }
  }

  private async remove(owner: Owner, footprint: Footprint): Promise<void> {
    const { ledger, destination, places, access } = this.context;
    const { link, part } = footprint;
    const paths = part === undefined ? [] : [part];
    if (link.to !== destination && !footprint.isUntouched) paths.push(stagedPath(ledger.token, link, owner.key));
    for (const path of paths) {
      const route = await access.to(link, 'to');
      await route.atDestination((storage) => storage.remove(places.urlOf(link.to, path)));
    }
    if (paths.length > 0) ledger.write([['cleared', link, owner.key]]);
    owner.footprints.delete(linkKey(link));
    this.failed.delete(footprint);
    this.taken.set(link.to, this.takenAt(link.to) - owner.bytes);
  }
}
