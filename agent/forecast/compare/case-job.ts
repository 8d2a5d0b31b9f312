import type { Case } from '../../../online/forecast/compare/cases.js';
import { type CaseResult, runCase } from '../../../online/forecast/compare/run-case.js';

export interface CaseJob {
  /** In shared memory, so that no job copies it. */
  series: Float64Array;
  testCase: Case;
}

/** Workers start here. */
export default function runCaseJob({ series, testCase }: CaseJob): CaseResult {
  return runCase(series, testCase);
}
