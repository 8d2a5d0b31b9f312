import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { InputError } from '../../../logs/input-error.js';
import { type ComparisonPlan, drawCases } from '../../../online/forecast/compare/cases.js';
import type { CaseResult } from '../../../online/forecast/compare/run-case.js';
import { type ModelSummary, summarize } from '../../../online/forecast/compare/summary.js';
import { checkWhole } from '../../../online/forecast/limits.js';
import type { CaseJob } from './case-job.js';

/** A transfer node has other work to do. */
const USUAL_WORKERS = 4;
const MOST_WORKERS = 64;
/** Each is kept until the summary. */
const MOST_SCORES = 2_000_000;

/** The models, best first. The number of workers changes no figure. */
export async function compareModels(
  values: Float64Array,
  plan: ComparisonPlan & { workers?: number },
): Promise<ModelSummary[]> {
  const { workers = Math.min(availableParallelism(), USUAL_WORKERS), steps = 1 } = plan;
  checkWhole('--workers', workers, 1, MOST_WORKERS);
  const cases = drawCases(values.length, plan);
  if (cases.length * steps > MOST_SCORES) {
    throw new InputError(`Expected models × intervals × steps to be at most ${MOST_SCORES}`);
  }
  const series = new Float64Array(new SharedArrayBuffer(values.byteLength));
  series.set(values);
  const threads = Math.min(workers, cases.length);
  const pool = new Piscina<CaseJob, CaseResult>({
    filename: new URL('./case-job.js', import.meta.url).href,
    execArgv: [],
    minThreads: threads,
    maxThreads: threads,
  });
  const running = Promise.all(cases.map((testCase) => pool.run({ series, testCase })));
  const models = summarize(await running.finally(() => pool.destroy()));
  if (models.some(({ cases: scored }) => scored > 0)) return models;
  throw new InputError(`No interval could be scored. ${models.find(({ refusal }) => refusal)?.refusal}`);
}
