import type { Ends } from '../../../online/network/network.js';
import { type Context, targetOf } from './context.js';
import type { Arrival, Parcel } from './parcel.js';
import { soundReplica } from './sound-replica.js';

/** Whether neither a copy that an earlier run finished nor the replica that it came from has changed. */
export async function isStillWhole(parcel: Parcel, link: Ends, whole: Arrival, context: Context): Promise<boolean> {
  if (!parcel.sources.includes(whole.origin.from)) {
    // The request may have dropped that source because it is bad. Still, what may be the last copy is not deleted.
    if (link.to === context.destination || (await soundReplica(parcel, context))) return false;
  }
  const url = (): string => targetOf(context, parcel, link);
  try {
    const route = await context.access.to(link, 'to');
    const copy = await route.statDestination(url());
    if (copy?.size !== parcel.bytes || copy.version !== whole.version) return false;
    return await matchesOrigin(parcel, whole, () => route.atDestination((storage) => storage.checksum(url())), context);
  } catch {
    // A relay that does not answer may yet hold the only copy. A destination that does not has nothing to show.
    return link.to !== context.destination && !(await lookAtOrigin(parcel, whole, context));
  }
}

async function matchesOrigin(
  parcel: Parcel,
  whole: Arrival,
  checksum: () => Promise<string>,
  context: Context,
): Promise<boolean> {
  const byChecksum = context.settings.verify === 'checksum';
  const { origin } = whole;
  const found = await lookAtOrigin(parcel, whole, context);
  // A source that has died since takes nothing away from a copy that was checked against it.
  if (!found) return whole.checked || !byChecksum;
  const { route, url, stat } = found;
  if (stat.version !== origin.version || (stat.size ?? parcel.bytes) !== parcel.bytes) return false;
  if (!byChecksum) return origin.version !== null;
  const [theirs, ours] = await Promise.all([route.atSource((source) => source.checksum(url)), checksum()]);
  return theirs === ours;
}

async function lookAtOrigin({ name }: Parcel, { origin }: Arrival, { access, places }: Context) {
  try {
    const route = await access.to(origin, 'from');
    const url = places.urlOf(origin.from, name);
    return { route, url, stat: await route.statSource(url) };
  } catch {
    return null;
  }
}
