/**
 * A grid as text: each value is `low + step × n`, with n written as two base-64 digits, '0' to 'o'.
 * Every command parses the whole knowledge file, and strings parse many times faster than arrays of numbers.
 */
export interface PackedGrid {
  low: number;
  step: number;
  digits: string;
}

const BASE = 64;
const ZERO = '0'.charCodeAt(0);

export function pack(grid: readonly number[]): PackedGrid {
  const low = Math.min(...grid);
  const step = (Math.max(...grid) - low) / (BASE * BASE - 1);
  const codes: number[] = [];
  for (const value of grid) {
    const n = step > 0 ? Math.round((value - low) / step) : 0;
    codes.push(ZERO + Math.floor(n / BASE), ZERO + (n % BASE));
  }
  return { low, step, digits: String.fromCharCode(...codes) };
}

export function unpack({ low, step, digits }: PackedGrid): number[] {
  const grid: number[] = [];
  for (let at = 0; at < digits.length; at += 2) {
    grid.push(low + step * ((digits.charCodeAt(at) - ZERO) * BASE + digits.charCodeAt(at + 1) - ZERO));
  }
  return grid;
}

export const holdsValues = (digits: string, count: number): boolean =>
  digits.length === 2 * count && !/[^0-o]/.test(digits);
