import { type ByteRange, MIN_PART_BYTES } from '../../driver.js';

/** Cuts a range into at most `p` parts of nearly equal length. */
export function split({ offset, length }: ByteRange, p: number): ByteRange[] {
  const count = Math.max(1, Math.min(p, Math.floor(length / MIN_PART_BYTES)));
  const boundary = (index: number): number => (index === count ? length : Math.floor((length / count) * index));
  return Array.from({ length: count }, (_, index) => ({
    offset: offset + boundary(index),
    length: boundary(index + 1) - boundary(index),
  }));
}
