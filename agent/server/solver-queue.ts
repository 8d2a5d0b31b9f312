import type { FastifyReply } from 'fastify';
import pLimit from 'p-limit';
import { OutOfTime, type Solver } from '../network/solver.js';
import { LIMITS } from './limits.js';
import { Refusal } from './refusal.js';

/** Gives a function that solves one problem at a time, whatever its solver, and drops that of a caller who has left. */
export function solverQueue(stopping: AbortSignal) {
  const inTurn = pLimit(1);
  return async <Problem, Answer>(solver: Solver<Problem, Answer>, problem: Problem, reply: FastifyReply) => {
    if (inTurn.pendingCount >= LIMITS.waitingSolves) throw new Refusal(503, 'Too many plans and shares are waiting');
    const caller = new AbortController();
    reply.raw.once('close', () => caller.abort(new Refusal(400, 'The caller has left')));
    return inTurn(async () => {
      if (stopping.aborted) throw new Refusal(503, 'The server is stopping');
      return solver.solve(problem, { seconds: LIMITS.solveSeconds, signal: caller.signal }).catch((error) => {
        throw error instanceof OutOfTime ? new Refusal(422, `${error.message}. Send a smaller problem`) : error;
      });
    });
  };
}
