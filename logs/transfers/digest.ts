// Digests of 52 bits, which a double holds exactly. They are stored, so they must never change.
// node:crypto costs a microsecond a call, and every line of a log needs several.

/** Tells texts apart without keeping them. */
export function digestOfText(text: string, from = 0): number {
  let high = 0x243f6a88;
  let low = 0x13198a2e;
  for (let index = from; index < text.length; index++) {
    high = mix(high, text.charCodeAt(index), 0x9e3779b1);
    low = mix(low, text.charCodeAt(index), 0x85ebca77);
  }
  return joined(high, low);
}

const double = new DataView(new ArrayBuffer(8));

export function digestOfNumbers(...values: number[]): number {
  let high = 0x243f6a88;
  let low = 0x13198a2e;
  for (const value of values) {
    double.setFloat64(0, value);
    high = mix(mix(high, double.getInt32(0), 0x9e3779b1), double.getInt32(4), 0x9e3779b1);
    low = mix(mix(low, double.getInt32(4), 0x85ebca77), double.getInt32(0), 0x85ebca77);
  }
  return joined(high, low);
}

const MOST_REMEMBERED = 10_000;
const digestsOfNames = new Map<string | null, number>();

/** For the few names that every line repeats, in any letter case. */
export function digestOfName(name: string | null): number {
  let digest = digestsOfNames.get(name);
  if (digest === undefined) {
    digest = digestOfText(name?.toLowerCase() ?? '');
    if (digestsOfNames.size >= MOST_REMEMBERED) digestsOfNames.clear();
    digestsOfNames.set(name, digest);
  }
  return digest;
}

function mix(state: number, value: number, multiplier: number): number {
  const product = Math.imul(state ^ value, multiplier);
  return product ^ (product >>> 15);
}

const joined = (high: number, low: number): number =>
  (mix(high, low, 0xc2b2ae3d) >>> 12) * 2 ** 32 + (mix(low, 0, 0x27d4eb2f) >>> 0);
