import { groupBy } from '../../../offline/statistics.js';
import { NAMES_MERGED } from '../../copy/folders.js';
import type { Context } from './context.js';
import type { Parcel } from './parcel.js';

/** A copy fails files that the destination took for one and the same, but cannot see those that came by other links. */
export async function failMergedNames(parcels: readonly Parcel[], context: Context): Promise<void> {
  const { destination, access, places, account } = context;
  const delivered = parcels.filter(({ isDelivered }) => isDelivered);
  const groups = [...groupBy(delivered, ({ name }) => name.normalize().toLowerCase()).values()];
  for (const alike of groups.filter(({ length }) => length > 1)) {
    const fail = (parcel: Parcel, error: string): void => {
      parcel.isDelivered = false;
      parcel.errors.push(error);
    };
    try {
      const route = await access.to({ from: destination, to: destination }, 'to');
      const stats = await Promise.all(alike.map(({ name }) => route.statDestination(places.urlOf(destination, name))));
      for (const [index, parcel] of alike.entries()) {
        const identity = stats[index]?.identity;
        const isShared = identity !== undefined && stats.filter((stat) => stat?.identity === identity).length > 1;
        if (isShared || stats[index]?.size !== parcel.bytes) fail(parcel, NAMES_MERGED);
      }
    } catch (error) {
      for (const parcel of alike) fail(parcel, account.worded(error));
    }
  }
}
