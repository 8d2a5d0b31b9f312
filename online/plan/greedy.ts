import { quickBound } from './bounds/quick-bound.js';
import type { Problem, Routed, Schedule } from './problem.js';
import { Balance } from './routing/balance.js';
import { Limits } from './routing/limits.js';
import { bookInOrder } from './scheduling/book-in-order.js';
import { chunksOf } from './scheduling/chunks.js';

export interface Draft {
  /** In the order of the problem's files. */
  routed: Routed[];
  schedule: Schedule;
  bound: number;
}

/** One pass to route the files and one to book them, the largest first. */
export function greedy(problem: Problem): Draft {
  const limits = new Limits(problem);
  const balance = new Balance(problem, limits);
  for (const sharpness of [3, 8, 20]) balance.pass({ sharpness, haste: 0.01 });
  const { routed, peak, spans } = balance;
  const schedule = bookInOrder(problem, chunksOf(problem, routed).flat(), { target: peak }) as Schedule;
  return { routed, schedule, bound: quickBound(problem, limits, spans) };
}
