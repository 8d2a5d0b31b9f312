import pLimit from 'p-limit';
import { linkKey } from '../../../online/network/network.js';
import { LOOKUPS_AT_ONCE } from '../../copy/route.js';
import { mapLimited } from '../../map-limited.js';
import type { Context } from './context.js';
import { flawIn } from './flaw.js';
import type { Footprint, Parcel } from './parcel.js';
import { soundReplica } from './sound-replica.js';
import { isStillWhole } from './still-whole.js';
import type { Sweeper } from './sweeper.js';

const CHECKSUMS_AT_ONCE = 8;

/** Finds what is already in place: the destination's own replicas, and what earlier runs moved, if it still holds. */
export async function takeStock(parcels: readonly Parcel[], context: Context, sweeper: Sweeper): Promise<void> {
  const pasts = context.ledger.past.footprints;
  const checking = pLimit(context.settings.verify === 'checksum' ? CHECKSUMS_AT_ONCE : LOOKUPS_AT_ONCE);
  await mapLimited(parcels, LOOKUPS_AT_ONCE, async (parcel) => {
    for (const footprint of pasts.get(parcel.key)?.values() ?? []) {
      const { link, whole } = footprint;
      sweeper.reserve(parcel, link, footprint);
      if (!whole) await resumePart(parcel, footprint, context);
      else if (!(await checking(() => isStillWhole(parcel, link, whole, context)))) footprint.whole = undefined;
    }
    pasts.delete(parcel.key);
    parcel.isDelivered = parcel.copyAt(context.destination) !== undefined;
    if (parcel.sources.includes(context.destination)) await checking(() => checkOwnReplica(parcel, context));
  });
}

async function checkOwnReplica(parcel: Parcel, context: Context): Promise<void> {
  const { destination } = context;
  parcel.sources = parcel.sources.filter((site) => site !== destination);
  if (parcel.isDelivered) return;
  // If it cannot be looked at, or nothing says which of two replicas is the good one, it is neither counted as whole nor written over.
  const flaw = await flawInOwn(parcel, context).catch((error) => {
    for (const link of context.tools.network.links) if (link.to === destination) parcel.barred.add(linkKey(link));
    return context.account.worded(error);
  });
  if (flaw) parcel.errors.push(`${destination}: ${flaw}`);
  else parcel.isDelivered = true;
}

async function flawInOwn(parcel: Parcel, context: Context): Promise<string | null> {
  const { destination, settings, access, places } = context;
  const link = { from: destination, to: destination };
  const flaw = await flawIn(parcel, link, context);
  const other = flaw === null && settings.verify === 'checksum' ? await soundReplica(parcel, context) : null;
  if (!other) return flaw;
  const route = await access.to(link, 'from');
  const [ours, theirs] = await Promise.all([
    route.atSource((source) => source.checksum(places.urlOf(destination, parcel.name))),
    other.route.atSource((source) => source.checksum(other.url)),
  ]);
  if (ours === theirs) return null;
  throw new Error(`its checksum differs from that at ${other.site}. Take the bad one off the file's sources`);
}

async function resumePart(parcel: Parcel, { link, part = '' }: Footprint, context: Context): Promise<void> {
  const { access, places } = context;
  const stat = await access
    .to(link, 'to')
    .then((route) => route.statDestination(places.urlOf(link.to, part)))
    .catch(() => null);
  if (!stat?.size || stat.size <= (parcel.begun ?? 0)) return;
  parcel.way = [{ ...link, start: -Infinity }];
  parcel.begun = Math.min(stat.size, parcel.bytes);
}
