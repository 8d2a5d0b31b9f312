import type { Plan } from '../../online/plan/plan.js';
import { describeSeconds, figure } from '../text/figures.js';

/** How long a plan takes, and how far that can be from the best. */
export function verdictOn({ makespanSeconds: makespan, lowerBoundSeconds: bound }: Plan): string {
  const length = `${figure(makespan)} s${makespan < 120 ? '' : ` (${describeSeconds(makespan)})`}`;
  if (bound >= makespan) return `The plan takes ${length}, which is proved optimal.`;
  const gap = Math.ceil(1e4 * (makespan / bound - 1)) / 100;
  return `The plan takes ${length}, within ${gap}% of the lower bound of ${figure(bound)} s.`;
}
