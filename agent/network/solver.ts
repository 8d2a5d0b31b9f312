import { setFlagsFromString } from 'node:v8';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError } from '../../logs/input-error.js';
import { workerEntry } from '../../offline/workers/worker-entry.js';
import type { Outcome, SolverJob } from './solver-job.js';

const IDLE_WORKER_MS = 60_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** By default V8 optimises much of HiGHS that hardly runs, which nearly doubles the work of a short solve. */
const OPTIMISE_LATER = '--wasm-tiering-budget=100000000';

export interface SolveLimits {
  /** After this long the worker is stopped, whatever it is doing. */
  seconds: number;
  signal?: AbortSignal;
}

export interface Solver<Problem, Answer> {
  /** Out of time, it gives the latest draft, or else throws OutOfTime. Interrupted, it throws the signal's reason. */
  solve(problem: Problem, limits: SolveLimits): Promise<Answer>;
  close(): Promise<void>;
}

export class OutOfTime extends InputError {}

/**
 * Runs the default export of the module `name`, beside the one at the URL `base`, in a worker: a solve in WebAssembly
 * cannot be stopped in any other way. That function takes the problem, and a callback for drafts of its answer.
 */
export function openSolver<Problem, Answer>(name: string, base: string): Solver<Problem, Answer> {
  setFlagsFromString(OPTIMISE_LATER);
  const module = workerEntry(name, base).filename;
  const pool = new Piscina<SolverJob, Outcome>({
    ...workerEntry('solver-job', import.meta.url),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_WORKER_MS,
  });

  async function solve(problem: Problem, { seconds, signal }: SolveLimits): Promise<Answer> {
    const { port1: drafts, port2: inbox } = new MessageChannel();
    let draft: Answer | undefined;
    inbox.on('message', (latest: Answer) => {
      draft = latest;
    });
    const clock = new AbortController();
    const timer = setTimeout(() => clock.abort(), Math.min(seconds * 1000, LONGEST_TIMER_MS));
    try {
      const stop = signal ? AbortSignal.any([signal, clock.signal]) : clock.signal;
      const outcome = await pool.run({ module, problem, drafts }, { signal: stop, transferList: [drafts] as never });
      if ('refusal' in outcome) throw new InputError(outcome.refusal);
      return outcome.answer as Answer;
    } catch (error) {
      signal?.throwIfAborted();
      if (!clock.signal.aborted) throw error;
      if (draft !== undefined) return draft;
      throw new OutOfTime(`No answer was found within the time limit of ${seconds} s`);
    } finally {
      clearTimeout(timer);
      inbox.close();
    }
  }
  return { solve, close: () => pool.destroy() };
}
