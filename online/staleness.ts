import { counted } from './wording.js';

/** How old the knowledge behind an answer is. */
export interface Staleness {
  /** True when the last analysis, or the newest record behind the answer, is too old to go on trust. */
  stale: boolean;
  /** ISO 8601. Null if no analysis has run. */
  analyzedAt: string | null;
  /** When the newest transfer behind the answer started. Null if no dated one is. */
  newestRecordAt: string | null;
}

export interface Clock {
  /** Milliseconds since the epoch. */
  now: number;
  /** How old an analysis may be. */
  staleAfterDays?: number;
}

const DAY_MS = 86_400_000;
/** A nightly job may miss a weekend. */
const STALE_AFTER_DAYS = 3;
/** The half-life of a record's weight. */
const OLD_RECORD_DAYS = 90;

/** Judges the times of an analysis and of its newest record. `warning` is empty unless one is stale. */
export function judgeAge(
  { analyzedAt, newestAt }: { analyzedAt?: number; newestAt?: number },
  clock?: Clock,
): Staleness & { warning: string } {
  const daysSince = (time?: number): number => (clock && time !== undefined ? (clock.now - time) / DAY_MS : 0);
  const age = (time?: number): string => counted(Math.floor(daysSince(time)), 'day');
  const staleAfterDays = clock?.staleAfterDays ?? STALE_AFTER_DAYS;
  const warning = [
    daysSince(analyzedAt) > staleAfterDays &&
      ` The knowledge is stale: the last analysis was ${age(analyzedAt)} ago. Run "xfertune analyze", or check the nightly job.`,
    daysSince(newestAt) > Math.max(OLD_RECORD_DAYS, staleAfterDays) &&
      ` These records are stale: the newest is ${age(newestAt)} old, and the path may have changed since.`,
  ]
    .filter(Boolean)
    .join('');
  return { stale: warning !== '', analyzedAt: iso(analyzedAt), newestRecordAt: iso(newestAt), warning };
}

// Spelling a date takes long beside the rest of an answer, and a server spells the same few again and again.
const spelt = new Map<number, string>();
const MOST_SPELT = 10_000;

function iso(time?: number): string | null {
  if (time === undefined) return null;
  if (spelt.size > MOST_SPELT) spelt.clear();
  const text = spelt.get(time) ?? new Date(time).toISOString();
  spelt.set(time, text);
  return text;
}
