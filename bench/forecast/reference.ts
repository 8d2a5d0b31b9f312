import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import type { Model } from '../../online/forecast/predictor.js';

/** With no order, the model is ARFIMA(0,d,0). */
export interface Job {
  values: number[];
  steps: number;
  order?: number[];
  ours?: Model;
}

export interface Answer {
  values: number[];
  variances: number[];
  coefficients?: number[];
  d?: number;
  /** Our log-likelihood less theirs. */
  advantage?: number;
  seconds?: number;
}

/** Debian's own Python, which is the one that sees `python3-statsmodels`. */
export async function askReference(jobs: Job[]): Promise<Answer[]> {
  const script = fileURLToPath(new URL('reference.py', import.meta.url));
  const env = { OPENBLAS_NUM_THREADS: '1' };
  const { stdout } = await execa('/usr/bin/python3', [script], { input: JSON.stringify(jobs), env });
  return JSON.parse(stdout);
}
