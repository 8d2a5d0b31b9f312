import { InputError } from '../../../logs/input-error.js';
import { clamp } from '../../../offline/statistics.js';
import { checkValue, MAX_FIT_VALUES } from '../limits.js';
import type { Model, Prediction, Predictor } from '../predictor.js';
import { RecentValues } from '../recent-values.js';
import { formatSpec, parseSpec } from '../spec.js';
import type { RefitSpec } from '../spec-types.js';

const LEAST_DEFAULT_WINDOW = 600;

/** REFIT: another model, fitted afresh to the latest values at regular intervals. */
export class Refitting implements Predictor {
  private readonly recent: RecentValues;
  private current: Predictor;
  private sinceFit = 0;

  constructor(
    private readonly spec: RefitSpec,
    values: ArrayLike<number>,
    private readonly fitInner: (values: ArrayLike<number>) => Predictor,
  ) {
    const window = spec.window ?? clamp(values.length, LEAST_DEFAULT_WINDOW, MAX_FIT_VALUES);
    this.recent = new RecentValues(window);
    for (let t = Math.max(0, values.length - window); t < values.length; t++)
      this.recent.push(checkValue(values[t] as number));
    this.current = fitInner(this.recent.toArray());
  }

  get name(): string {
    return formatSpec({ ...this.spec, inner: parseSpec(this.current.name) as RefitSpec['inner'] });
  }

  get model(): Model {
    return this.current.model;
  }

  get converged(): boolean {
    return this.current.converged;
  }

  step(value: number): void {
    this.current.step(value);
    this.recent.push(value);
    if (++this.sinceFit < this.spec.every) return;
    this.sinceFit = 0;
    try {
      this.current = this.fitInner(this.recent.toArray());
    } catch (error) {
      // A window that is mostly gap cannot be fitted, and the last model is the best there is.
      if (!(error instanceof InputError)) throw error;
    }
  }

  predict(steps: number): Prediction[] {
    return this.current.predict(steps);
  }
}
