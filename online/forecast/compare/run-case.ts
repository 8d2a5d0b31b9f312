import { InputError } from '../../../logs/input-error.js';
import { Evaluator } from '../evaluate/evaluator.js';
import type { LeadErrors } from '../evaluate/lead-tally.js';
import type { ResidualTests } from '../evaluate/residual-tests.js';
import { fit } from '../fit.js';
import type { Case } from './cases.js';

export interface CaseResult extends Case {
  leads: LeadErrors[];
  residuals: ResidualTests | null;
  /** Why there are no errors to report. */
  refusal: string | null;
}

/** Fits to the case's first stretch, and predicts its way through the second. */
export function runCase(series: ArrayLike<number>, testCase: Case): CaseResult {
  const { model, start, fitLength, testLength, steps } = testCase;
  const values = Float64Array.from({ length: fitLength + testLength }, (_, t) => series[start + t] ?? NaN);
  try {
    const predictor = fit(model, values.subarray(0, fitLength), { steps });
    const evaluator = new Evaluator(steps);
    for (const value of values.subarray(fitLength)) {
      evaluator.expect(predictor.predict(steps));
      evaluator.observe(value);
      predictor.step(value);
    }
    const leads = evaluator.byLead();
    if (leads.length === 0) throw new InputError('Every value of the test interval is missing');
    return { ...testCase, leads, residuals: evaluator.residuals(), refusal: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...testCase, leads: [], residuals: null, refusal: error.message };
  }
}
