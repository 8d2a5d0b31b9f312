import { loadavg } from 'node:os';
import { InputError } from '../../../logs/input-error.js';
import { checkControl, refusalOf } from '../../../online/forecast/stream/control.js';
import { type StreamMessage, type StreamSource, toMessage } from '../../../online/forecast/stream/messages.js';
import { interfaceRate } from './interface-rate.js';
import type { Reader, SensorChoice } from './sensor.js';
import { preciseTime, Ticks } from './ticks.js';

export type SenseOptions = SensorChoice & {
  everySeconds?: number;
  /** Ends the stream after so many measurements. */
  count?: number;
  /** Joins the stream as it comes, and so reaches every later stage. */
  controls?: StreamSource;
};

/** Measures at even steps. Those that pass while the reader or the host is busy become a `dropped` event. */
export async function* sense(options: SenseOptions): AsyncGenerator<StreamMessage> {
  yield* await openSensor(options);
}

/** As `sense`, but a sensor that cannot be read is refused before the stream starts. */
export async function openSensor(options: SenseOptions): Promise<AsyncGenerator<StreamMessage>> {
  const { sensor, everySeconds = sensor === 'path' ? 60 : 1, count = Infinity } = options;
  checkPace(options, { everySeconds });
  if (!(count >= 1 && Math.floor(count) === count)) throw new InputError('The count must be a whole number from 1');
  return measure(await readerFor(options), new Ticks(everySeconds * 1000), options);
}

async function* measure(read: Reader, ticks: Ticks, options: SenseOptions): AsyncGenerator<StreamMessage> {
  const controls = each(options.controls ?? []);
  let arrived: Promise<IteratorResult<StreamMessage>> | undefined;
  let wake = (): void => {};
  // One is asked for at a time, so that a busy reader holds their sender back.
  const listen = (): void => {
    const next = controls.next();
    const note = (): void => {
      arrived = next;
      wake();
    };
    next.then(note, note);
  };
  listen();

  for (let left = options.count ?? Infinity; left > 0; ) {
    if (ticks.msToNext <= 0) {
      const missed = ticks.take();
      const measurement = { time: preciseTime(), value: await read() };
      if (missed > 0) yield { event: 'dropped', count: missed };
      yield measurement;
      left--;
    }
    if (arrived) {
      const { done, value: message } = await arrived;
      arrived = undefined;
      if (done) continue;
      listen();
      yield refusalOf(() => obey(message, ticks, options)) ?? message;
    } else if (left > 0) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(() => wake(), ticks.msToNext);
        wake = () => resolve(clearTimeout(timer));
      });
    }
  }
}

function obey(message: StreamMessage, ticks: Ticks, choice: SensorChoice): void {
  if ('value' in message) throw new InputError('A sensor takes controls, not values');
  const everySeconds = 'control' in message ? checkPace(choice, message.control) : undefined;
  if (everySeconds) ticks.restart(everySeconds * 1000);
}

function checkPace({ sensor }: SensorChoice, control: object): number | undefined {
  const { everySeconds } = checkControl(control);
  if (sensor === 'path' && (everySeconds ?? 1) < 1) throw new InputError('A path is measured at most once a second');
  return everySeconds;
}

async function readerFor(choice: SensorChoice): Promise<Reader> {
  if (choice.sensor === 'load') return () => loadavg()[0] ?? null;
  if (choice.sensor === 'interface') return interfaceRate(choice.name, choice.direction);
  if (choice.sensor !== 'path') throw new InputError('The sensor must be load, interface or path');
  return (await import('./path-rate.js')).pathRate(choice.source, choice.destination, choice.home);
}

async function* each(source: StreamSource): AsyncGenerator<StreamMessage> {
  for await (const item of source) yield toMessage(item);
}
