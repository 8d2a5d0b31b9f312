import { setMaxListeners } from 'node:events';
import { now } from '../../copy/clock.js';
import type { CopyResult } from '../../copy/types.js';
import type { LiveShares, Turn } from './live-shares.js';
import type { Transfer } from './pairs.js';

const LONGEST_WAIT_SECONDS = 3600;

export interface Run {
  result: CopyResult;
  endSeconds: number;
}

export interface Controls {
  /** Never rejects. `mbps` gives the share of the moment. */
  copy(transfer: Transfer, mbps: () => number, signal: AbortSignal): Promise<CopyResult>;
  signal?: AbortSignal;
  onTurn?: (turn: Turn) => void;
  onWarning?: (message: string) => void;
}

/** Starts each copy as its request arrives, and divides the network again at every arrival, end and change of capacity. */
export async function runTransfers(transfers: Transfer[], shares: LiveShares, controls: Controls) {
  const runs = new Map<string, Run>();
  const running = new Set<string>();
  const stranded = new AbortController();
  const signal = AbortSignal.any([stranded.signal, ...(controls.signal ? [controls.signal] : [])]);
  setMaxListeners(0, signal);
  const began = now();
  const elapsed = (): number => Math.round((now() - began) * 1000) / 1000;
  const arrivalOf = ({ request }: Transfer): number => request.arrivalSeconds ?? 0;
  let wake = (): void => {};
  signal.addEventListener('abort', () => wake());

  async function run(transfer: Transfer): Promise<void> {
    const { id } = transfer.request;
    const result = await controls.copy(transfer, () => shares.rateOf(id), signal);
    runs.set(id, { result, endSeconds: elapsed() });
    running.delete(id);
    wake();
  }

  const started: Promise<void>[] = [];
  let waiting = transfers;
  for (let seconds = 0; !signal.aborted && waiting.length + running.size > 0; seconds = elapsed()) {
    const arrived = waiting.filter((each) => arrivalOf(each) <= seconds);
    waiting = waiting.filter((each) => arrivalOf(each) > seconds);
    for (const { request } of arrived) running.add(request.id);
    const turn = shares.divide(running, seconds);
    controls.onTurn?.(turn);
    started.push(...arrived.map(run));
    const next = Math.min(shares.nextChangeAfter(seconds), ...waiting.map(arrivalOf));
    if (next === Infinity && turn.flows.length === 0) {
      controls.onWarning?.(`No capacity is left for ${[...running].join(', ')}, and the network has no more changes`);
      stranded.abort();
    }
    if (signal.aborted) break;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      wake = resolve;
      // A timer may fire a little early.
      timer = setTimeout(resolve, 1000 * Math.min(next - elapsed(), LONGEST_WAIT_SECONDS) + 3);
    });
    clearTimeout(timer);
  }
  await Promise.all(started);
  return { runs, seconds: elapsed() };
}
