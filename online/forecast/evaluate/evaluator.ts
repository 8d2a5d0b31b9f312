import { checkValue, checkWhole, MAX_LEADS } from '../limits.js';
import type { Prediction } from '../predictor.js';
import { type LeadErrors, LeadTally } from './lead-tally.js';
import { type ResidualTests, testResiduals } from './residual-tests.js';

/** Scores predictions against the values that follow, whatever made them, in fixed memory. */
export class Evaluator {
  private readonly tallies: LeadTally[];
  /** The predictions made at each of the latest moments, in a ring. */
  private readonly open: (readonly Prediction[] | null)[];
  private now = 0;

  constructor(leads: number) {
    checkWhole('The number of steps to evaluate', leads, 1, MAX_LEADS);
    this.tallies = Array.from({ length: leads }, (_, index) => new LeadTally(index + 1));
    this.open = this.tallies.map(() => null);
  }

  /** Notes what is predicted for the values to come. */
  expect(predictions: readonly Prediction[]): void {
    this.open[this.now] = predictions;
  }

  /** Scores each prediction of this value. A missing one only moves time on. */
  observe(value: number): void {
    const leads = this.open.length;
    if (!Number.isNaN(checkValue(value))) {
      for (let ago = 0; ago < leads; ago++) {
        const prediction = this.open[(this.now + leads - ago) % leads]?.[ago];
        if (prediction) this.tallies[ago]?.add(value, prediction);
      }
    }
    this.now = (this.now + 1) % leads;
    this.open[this.now] = null;
  }

  /** For each lead that has been scored. */
  byLead(): LeadErrors[] {
    return this.tallies.filter((tally) => tally.count > 0).map((tally) => tally.errors());
  }

  /** Of the latest errors one step ahead. */
  residuals(): ResidualTests | null {
    return testResiduals(this.tallies[0]?.recent.toArray() ?? new Float64Array(0));
  }
}
