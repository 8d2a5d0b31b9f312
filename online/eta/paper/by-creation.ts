import type { Rule } from '../../../logs/rules/rule.js';
import { total } from '../../../offline/statistics.js';
import { RECENT_RULES } from '../model.js';

/** The newest finished rules, in the order in which they were made. */
export class ByCreation {
  readonly rules: Rule[] = [];

  add(rule: Rule): void {
    this.rules.splice(this.countBefore(rule.request.createdAt), 0, rule);
    if (this.rules.length > RECENT_RULES) this.rules.shift();
  }

  /** The latest of those made from one time until just before another. */
  between(from: number, until: number, most = RECENT_RULES): Rule[] {
    const end = this.countBefore(until);
    return this.rules.slice(Math.max(this.countBefore(from), end - most), end);
  }

  private countBefore(time: number): number {
    let [low, high] = [0, this.rules.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.rules[middle] as Rule).request.createdAt < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Making a typed array takes longer than sorting a short one. */
const scratch = new Float64Array(RECENT_RULES);

/** The paper's four summaries of up to RECENT_RULES times to complete. Each is NaN for no rules. */
export function summariesOf(rules: readonly Rule[]): [min: number, median: number, mean: number, max: number] {
  const { length } = rules;
  if (length === 0) return [Number.NaN, Number.NaN, Number.NaN, Number.NaN];
  const times = scratch.subarray(0, length);
  for (let at = 0; at < length; at++) times[at] = (rules[at] as Rule).seconds;
  times.sort();
  const median = ((times[(length - 1) >> 1] as number) + (times[length >> 1] as number)) / 2;
  return [times[0] as number, median, total(times) / length, times[length - 1] as number];
}
