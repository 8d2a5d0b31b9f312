import type { ByteRange } from '../drivers/driver.js';

export const endOf = ({ offset, length }: ByteRange): number => offset + length;

export const totalLength = (ranges: readonly ByteRange[]): number =>
  ranges.reduce((sum, { length }) => sum + length, 0);

/** The parts of a file that none of the ranges covers, in order. The ranges may overlap and come in any order. */
export function gapsIn(ranges: readonly ByteRange[], size: number): ByteRange[] {
  const gaps: ByteRange[] = [];
  let covered = 0;
  for (const range of [...ranges, { offset: size, length: 0 }].sort((a, b) => a.offset - b.offset)) {
    const gapEnd = Math.min(range.offset, size);
    if (gapEnd > covered) gaps.push({ offset: covered, length: gapEnd - covered });
    covered = Math.max(covered, endOf(range));
  }
  return gaps;
}
