import type { Decision, Measurement, Tuner } from './tuner.js';

/** A tuner written as straight-line code: it yields a decision, and gets back what that achieved. */
export type Script<Result = never> = Generator<Decision, Result, Measurement>;

export function scripted(script: Script): Tuner {
  return {
    start: () => script.next().value,
    observe: (measurement) => script.next(measurement).value,
  };
}
