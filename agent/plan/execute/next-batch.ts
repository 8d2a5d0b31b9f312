import { type Ends, linkKey } from '../../../online/network/network.js';
import type { Parcel } from './parcel.js';

export interface Allowance {
  /** The most that the batch should hold. Its first file may be larger. */
  bytes: number;
  /** What is free at the far end. */
  room: number;
}

/** The files for a link's next copy, in the plan's order. */
export function nextBatch(link: Ends, waiting: Iterable<Parcel>, { bytes, room }: Allowance): Parcel[] {
  const footprintOf = (parcel: Parcel) => parcel.footprints.get(linkKey(link));
  const ready = [...waiting].filter((parcel) => !footprintOf(parcel)?.clearing);
  // These have their room already. All must go, since a copy drops the parts of files that are not on its list.
  const batch = ready.filter(footprintOf);
  let [taken, free] = [0, room];
  const fresh = ready.filter((parcel) => !footprintOf(parcel) && parcel.bytes <= room);
  for (const parcel of fresh.sort((a, b) => startOf(a) - startOf(b) || 0)) {
    if (taken > 0 && taken + parcel.bytes > bytes) break;
    if (parcel.bytes > free) continue;
    batch.push(parcel);
    taken += parcel.bytes;
    free -= parcel.bytes;
  }
  return batch;
}

const startOf = ({ way }: Parcel): number => way[0]?.start ?? 0;
