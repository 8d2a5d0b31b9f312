import { EXIT } from './output.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
// npm and shells pass one Ctrl-C on twice.
const ECHO_MS = 500;

/** Runs work that should wind down on Ctrl-C. A second one ends the process at once. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  let firstAt: number | undefined;
  const onSignal = (): void => {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) process.exit(EXIT.interrupted);
    interruption.abort();
  };
  for (const name of SIGNALS) process.on(name, onSignal);
  return work(interruption.signal);
}
