const SLAB_LENGTH = 8192;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/**
 * A new vector of zeros. Giving each its own buffer takes a tenth of a small fit's time, so short ones
 * are cut from a shared buffer, as Node does for Buffers. No part is handed out twice.
 */
export function zeros(length: number): Float64Array {
  if (length > SLAB_LENGTH / 8) return new Float64Array(length);
  if (used + length >= SLAB_LENGTH) {
    slab = new ArrayBuffer(SLAB_LENGTH * Float64Array.BYTES_PER_ELEMENT);
    used = 0;
  }
  used += length;
  return new Float64Array(slab, (used - length) * Float64Array.BYTES_PER_ELEMENT, length);
}

/** As `map`, into a vector from `zeros`. */
export function mapped(values: Float64Array, change: (value: number) => number): Float64Array {
  const result = zeros(values.length);
  for (let i = 0; i < values.length; i++) result[i] = change(values[i] ?? 0);
  return result;
}
