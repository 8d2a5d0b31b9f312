import { InputError } from '../../../logs/input-error.js';
import { RefitRule } from '../evaluate/refit-rule.js';
import { fit } from '../fit.js';
import { checkValue, fewestValues } from '../limits.js';
import type { Prediction, Predictor } from '../predictor.js';
import { RecentValues } from '../recent-values.js';
import { parseSpec } from '../spec.js';
import { checkControl, refusalOf } from './control.js';
import type { Control, Measurement, PredictorSettings, StreamEvent } from './messages.js';

const DEFAULTS = { model: 'auto', steps: 1, window: 600, warmUp: 30 };

/** A model that follows a stream: it keeps the latest values, and fits to them when there is a reason. */
export class LiveModel {
  private settings: PredictorSettings & typeof DEFAULTS = DEFAULTS;
  private recent = new RecentValues(DEFAULTS.window);
  private rule = new RefitRule();
  private predictor: Predictor | undefined;
  private expected: Prediction | undefined;
  /** The values that the settings need, those that have come, and those that had come at the last try. */
  private needed = 0;
  private seen = 0;
  private seenAtFit = 0;
  private reasonToFit: string | null = null;

  constructor(settings: PredictorSettings) {
    this.configure(settings);
    this.reasonToFit = 'the first values have come';
  }

  /** Changes all or nothing. A new model is fitted at the next value, and the old one serves until it can be. */
  configure(control: Control): void {
    const { refit, ...changes } = checkControl(control);
    const settings = { ...this.settings, ...changes };
    const fewest = fewestValues(parseSpec(settings.model));
    if (settings.window < fewest) throw new InputError(`${settings.model} needs a window of at least ${fewest} values`);
    if (settings.window !== this.settings.window) {
      const kept = this.recent.toArray();
      this.recent = new RecentValues(settings.window);
      for (const value of kept) this.recent.push(value);
    }
    if (changes.maxError || changes.maxRatio) {
      this.rule = new RefitRule({ maxError: settings.maxError, maxRatio: settings.maxRatio });
    }
    this.settings = settings;
    this.needed = Math.max(fewest, Math.min(settings.warmUp, settings.window));
    if (refit || changes.model || changes.window) this.reasonToFit = 'a control asked for it';
  }

  /** Takes the next value, and tells of the fit that it led to, if any. */
  step(value: number): StreamEvent | null {
    this.recent.push(checkValue(value));
    this.predictor?.step(value);
    const expected = this.expected;
    this.expected = undefined;
    if (Number.isNaN(value)) return null;
    this.seen++;
    const complaint = expected ? this.rule.check(value, expected) : null;
    this.reasonToFit ??= complaint ?? this.growth();
    return this.reasonToFit && this.seen >= this.needed ? this.refit(this.reasonToFit) : null;
  }

  /** Past a window of missing values, nothing is left to forget. */
  skip(count: number): void {
    for (let left = Math.min(count, this.settings.window); left > 0; left--) this.step(NaN);
  }

  forecast(): Pick<Measurement, 'model' | 'predictions'> {
    if (!this.predictor) return {};
    const predictions = this.predictor.predict(this.settings.steps);
    this.expected = predictions[0];
    return { model: this.predictor.name, predictions };
  }

  /** An early fit rests on few values, so it is renewed each time that they double, until the window is full. */
  private growth(): string | null {
    const { window } = this.settings;
    const isDue = this.seenAtFit < window && this.seen >= Math.min(2 * this.seenAtFit, window);
    return isDue ? 'more values have come' : null;
  }

  private refit(reason: string): StreamEvent {
    const { model, steps, maxError, maxRatio } = this.settings;
    const values = this.recent.toArray();
    const refusal = refusalOf(() => {
      this.predictor = fit(model, values, { steps });
    });
    if (refusal) {
      // The window is mostly gaps. Each value would only bring the same refusal.
      this.needed = this.seen + fewestValues(parseSpec(model));
      return refusal;
    }
    this.seenAtFit = this.seen;
    this.reasonToFit = null;
    this.rule = new RefitRule({ maxError, maxRatio });
    return { event: 'fit', model: this.predictor?.name ?? model, values: values.length, reason };
  }
}
