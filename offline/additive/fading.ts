/*
 * weight = 2^(the record's reading − the clock's reading now)
 *
 * Each cluster has a clock that counts half-lives. It follows the dates of the cluster's records, but a record moves it
 * only so far. So evidence fades only as new evidence arrives: neither one copy after a quiet year nor one wrong date
 * wipes out a history. All old weights shrink by the same factor, which keeps the statistics additive.
 */
const HALF_LIFE_DAYS = 90;
const FEWEST_RECORDS_PER_HALF_LIFE = 20;

/** A record with less weight is left out. */
export const FORGOTTEN = 2 ** -8;

export interface Fading {
  /** Of each record. */
  weights: number[];
  /** What is left of the weight of the earlier records. */
  remaining: number;
  clock: number;
}

/** Weighs records, given their days in rising order and the clock that the earlier records left, if there were any. */
export function fade(days: readonly number[], before = (days[0] ?? 0) / HALF_LIFE_DAYS): Fading {
  let clock = before;
  const readings = days.map((day) => {
    const reading = Math.min(day / HALF_LIFE_DAYS, clock + 1 / FEWEST_RECORDS_PER_HALF_LIFE);
    clock = Math.max(clock, reading);
    return reading;
  });
  return { weights: readings.map((reading) => 2 ** (reading - clock)), remaining: 2 ** (before - clock), clock };
}
