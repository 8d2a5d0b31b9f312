import { endOf, type Rule } from '../../logs/rules/rule.js';
import type { Model } from './model.js';

export interface Moment {
  at: number;
  kind: 'finished' | 'created';
  rule: Rule;
}

/** When each rule was made and ended, in time order. A rule that ends just as another is made has ended. */
export function timelineOf(rules: readonly Rule[]): Moment[] {
  const ends = rules.map((rule): Moment => ({ at: endOf(rule), kind: 'finished', rule }));
  const starts = rules.map((rule): Moment => ({ at: rule.request.createdAt, kind: 'created', rule }));
  return [...ends, ...starts].sort((a, b) => a.at - b.at);
}

/** Takes a model through a history, as if it had been there. */
export function taught<Pupil extends Model>(model: Pupil, rules: readonly Rule[]): Pupil {
  for (const { kind, rule } of timelineOf(rules)) {
    if (kind === 'created') model.created?.(rule.request);
    else model.finished(rule);
  }
  return model;
}
