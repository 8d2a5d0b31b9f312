// One subscriber's stream. Its settings come as a message, and it answers with a refusal or null. Then posts come on
// standard input, and the stream leaves on standard output. It ends with the server.
import { once } from 'node:events';
import { InputError } from '../../logs/input-error.js';
import { evaluateStream } from '../../online/forecast/stream/evaluate.js';
import { predictStream } from '../../online/forecast/stream/predict.js';
import { readMessages, writeMessages } from '../forecast/json-lines.js';
import { openSensor } from '../forecast/sensors/sense.js';
import type { SubscriptionOptions } from './subscription.js';

// A terminal or systemd signals every process, and the server must be the one to end the stream.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
process.on('disconnect', () => process.exit());
const [{ sensor, settings }] = (await once(process, 'message')) as [SubscriptionOptions];
try {
  const posted = readMessages(process.stdin);
  const source = sensor
    ? await openSensor({ ...sensor, everySeconds: settings.everySeconds, controls: posted })
    : posted;
  process.send?.({ refusal: null });
  await writeMessages(evaluateStream(predictStream(source, settings), settings), process.stdout);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  process.send?.({ refusal: error.message }, () => process.exit(1));
}
