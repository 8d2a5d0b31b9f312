import type { Ends } from '../../../online/network/network.js';
import { asTransferError } from '../../drivers/transfer-error.js';
import { type Context, sourceOf } from './context.js';
import type { Parcel } from './parcel.js';

/** What is wrong with the copy that a hop would read, or null if nothing is. It rejects if it cannot tell. */
export async function flawIn(parcel: Parcel, link: Ends, context: Context): Promise<string | null> {
  try {
    const route = await context.access.to(link, 'from');
    const { kind, size } = await route.statSource(sourceOf(context, parcel, link));
    if (kind !== 'file') return 'it is not a regular file';
    return size === null || size === parcel.bytes ? null : `it has ${size} bytes, where ${parcel.bytes} are expected`;
  } catch (error) {
    if (asTransferError(error).kind === 'missing') return 'it is missing';
    throw error;
  }
}
