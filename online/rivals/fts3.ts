import { clamp } from '../../offline/statistics.js';
import { type Limits, withinLimits } from '../limits.js';
import type { TunerFactory } from '../tuners/policy.js';
import { type Script, scripted } from '../tuners/script.js';

const DEFAULTS = {
  /** How often the optimizer runs. */
  intervalSeconds: 60,
  stepUp: 2,
  /** FTS3 starts at the maximum on a link that is configured, and half way on any other. */
  startsAtMaximum: false,
  /** Streams per file, as an operator can set them. 0 leaves them to the optimizer. */
  streams: 8,
};
const [MIN_CONNECTIONS, MAX_CONNECTIONS, MOST_STREAMS] = [2, 130, 16];
const EMA_ALPHA = 0.1;

/**
 * The FTS3 optimizer on a link with no failures: more connections while the moving average of throughput does not
 * fall, and one fewer when it falls by an order of magnitude. Connections that have no file become streams.
 */
export function fts3(overrides: Partial<typeof DEFAULTS> = {}): TunerFactory {
  return ({ files = Infinity }, { limits }) => scripted(optimize(files, limits, { ...DEFAULTS, ...overrides }));
}

function* optimize(files: number, limits: Limits, parameters: typeof DEFAULTS): Script {
  const { intervalSeconds, stepUp, startsAtMaximum, streams } = parameters;
  let connections = startsAtMaximum ? MAX_CONNECTIONS : (MIN_CONNECTIONS + MAX_CONNECTIONS) / 2;
  let average: number | undefined;
  for (;;) {
    const p = streams || clamp(Math.floor(connections / files), 1, MOST_STREAMS);
    const setting = withinLimits({ cc: connections, p, pp: 0 }, limits);
    let [megabits, seconds] = [0, 0];
    do {
      const batch = yield { setting, reason: `${connections} connections.`, sampling: false, expectedMbps: null };
      megabits += batch.throughputMbps * batch.seconds;
      seconds += batch.seconds;
    } while (seconds < intervalSeconds);

    const bytesPerSecond = ((megabits / seconds) * 1e6) / 8;
    const before = average ?? bytesPerSecond;
    average = before + EMA_ALPHA * (bytesPerSecond - before);
    if (files < connections) continue;
    if (average >= before) connections += stepUp;
    else if (magnitude(average) < magnitude(before)) connections -= 1;
    connections = clamp(connections, MIN_CONNECTIONS, MAX_CONNECTIONS);
  }
}

const magnitude = (value: number): number => Math.round(Math.log10(value));
