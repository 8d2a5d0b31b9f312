import { Evaluator } from '../evaluate/evaluator.js';
import { checkControl, refusalOf } from './control.js';
import { type StreamMessage, type StreamSource, toMessage } from './messages.js';

/**
 * Passes a stream on, and adds the errors of its predictions after every so many values and at its end.
 * The score starts afresh when a control changes the model, or the number of steps changes.
 */
export async function* evaluateStream(
  source: StreamSource,
  settings: { reportEvery?: number } = {},
): AsyncGenerator<StreamMessage> {
  let { reportEvery = 100 } = checkControl(settings);
  let leads = 0;
  let evaluator: Evaluator | undefined;
  let unreported = 0;
  function* report(): Generator<StreamMessage> {
    const scored = unreported > 0 ? (evaluator?.byLead() ?? []) : [];
    unreported = 0;
    if (evaluator && scored.length > 0) yield { event: 'evaluation', leads: scored, residuals: evaluator.residuals() };
  }

  for await (const item of source) {
    const message = toMessage(item);
    if ('value' in message) {
      const { value, predictions = [] } = message;
      yield message;
      evaluator?.observe(value ?? NaN);
      const isNew = predictions.length > 0 && predictions.length !== leads;
      if (evaluator && (++unreported >= reportEvery || isNew)) yield* report();
      if (isNew) [leads, evaluator] = [predictions.length, new Evaluator(predictions.length)];
      evaluator?.expect(predictions);
    } else if ('control' in message) {
      const refusal = refusalOf(() => checkControl(message.control));
      yield refusal ?? message;
      if (refusal) continue;
      reportEvery = message.control.reportEvery ?? reportEvery;
      if (message.control.model) leads = 0;
    } else {
      const missed = message.event === 'dropped' ? Math.min(message.count, evaluator ? Math.max(leads, 1) : 0) : 0;
      for (let step = 0; step < missed; step++) evaluator?.observe(NaN);
      yield message;
    }
  }
  yield* report();
}
