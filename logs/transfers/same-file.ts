import { isIP } from 'node:net';
import { digestOfName } from './digest.js';
import { durationOf, type FileLine, WITNESS } from './file-line.js';

/** How far apart two hosts' clocks may be. */
export const CLOCK_SKEW_MS = 60_000;

/** Whether two witnesses' lines, with the same size and starts within the skew, can be of one transfer of a file. */
export function canBeSameFile(a: FileLine, b: FileLine): boolean {
  // One end also times the other's opening and closing of the file.
  const longer = Math.max(durationOf(a), durationOf(b));
  if (Math.abs(durationOf(a) - durationOf(b)) > 3000 + 0.1 * longer) return false;
  if (!canBeSameEndpoint(a.source, b.source) || !canBeSameEndpoint(a.destination, b.destination)) return false;
  if (a.witness === WITNESS.thirdParty || b.witness === WITNESS.thirdParty) return true;
  const [sent, received] = a.witness === WITNESS.source ? [a, b] : [b, a];
  // A host that received a file and then sent it on made two transfers, as did two hosts with a third between them.
  if (isSameName(sent.source, received.destination)) return sent.start <= received.end && received.start <= sent.end;
  return !isSameName(sent.destination, received.source);
}

/** Whether lines that give a file different names have enough else in common. */
export function canBeRenamed(a: FileLine, b: FileLine): boolean {
  const isTellingSize = a.bytes > 100_000 && a.bytes % 1000 !== 0 && a.bytes % 1024 !== 0;
  return isTellingSize || (isSameName(a.source, b.source) && isSameName(a.destination, b.destination));
}

const isSameName = (a: string | null, b: string | null): boolean =>
  a !== null && b !== null && digestOfName(a) === digestOfName(b);

/** Whether an end is unnamed, or named only by its address. */
export function isNameless(name: string | null): boolean {
  return name === null || (/^[\d[]|:/.test(name) && isIP(name.replace(/^\[|\]$/g, '')) !== 0);
}

const canBeSameEndpoint = (a: string | null, b: string | null): boolean =>
  a === null || b === null || isSameName(a, b) || isNameless(a) !== isNameless(b);
