import { refusalOf } from './control.js';
import { LiveModel } from './live-model.js';
import { type PredictorSettings, type StreamMessage, type StreamSource, toMessage } from './messages.js';

/** Adds predictions to each measurement, and refits when their error passes its limit. */
export async function* predictStream(
  source: StreamSource,
  settings: PredictorSettings = {},
): AsyncGenerator<StreamMessage> {
  const model = new LiveModel(settings);
  for await (const item of source) {
    const message = toMessage(item);
    if ('value' in message) {
      const event = model.step(message.value ?? NaN);
      if (event) yield event;
      // An earlier predictor's work must not pass for this one's.
      const { model: _name, predictions: _predictions, ...measured } = message;
      yield Object.assign(measured, model.forecast());
    } else if ('control' in message) {
      yield refusalOf(() => model.configure(message.control)) ?? message;
    } else {
      if (message.event === 'dropped') model.skip(message.count);
      yield message;
    }
  }
}
