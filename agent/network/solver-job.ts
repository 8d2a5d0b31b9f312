import type { MessagePort } from 'node:worker_threads';
import { InputError } from '../../logs/input-error.js';

export interface SolverJob {
  /** The URL of a module whose default export solves `problem`. */
  module: string;
  problem: unknown;
  /** Takes the answers that the solver has on its way to the last. */
  drafts: MessagePort;
}

export type Outcome = { answer: unknown } | { refusal: string };

/** The worker starts here. An error would lose its class on the way back, so a refusal is a result. */
export default async function runSolver({ module, problem, drafts }: SolverJob): Promise<Outcome> {
  const { default: solve } = await import(module);
  try {
    return { answer: await solve(problem, (draft: unknown) => drafts.postMessage(draft)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message };
  }
}
