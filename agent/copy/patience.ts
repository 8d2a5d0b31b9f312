import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { asTransferError, TransferError } from '../drivers/transfer-error.js';
import { now } from './clock.js';

const MAX_RETRY_AFTER_SECONDS = 900;
// A server that has never answered is more likely mistyped than restarting.
const RETRIES_BEFORE_CONTACT = 2;

/** One end of the route, or a transfer between them. */
export type Party = 'source' | 'destination' | 'transfer';

/** The pause before the nth retry. */
export const backOffSeconds = (retry: number): number => Math.min(0.25 * 2 ** (retry - 1), 60);

export const mayPass = ({ kind }: TransferError): boolean => kind === 'transient' || kind === 'refused';

/**
 * Decides when a pair of endpoints needs a pause, and when to give up on it. Failures that come together count as one
 * round, so an outage costs a few pauses however many files there are.
 */
export class Patience {
  private readonly stopping = new AbortController();
  /** Aborts with the TransferError that ended all work between these endpoints. */
  readonly signal: AbortSignal = this.stopping.signal;
  private rounds = 0;
  private roundEnds = 0;
  private pauseEnds = 0;
  /** Whose failure began the present run of them. Only its success, or a moved file, ends the run. */
  private culprit: Party = 'transfer';
  private readonly heardFrom = new Set<Party>(['transfer']);

  constructor(readonly retries: number) {
    setMaxListeners(0, this.signal);
  }

  get paused(): boolean {
    return now() < this.pauseEnds;
  }

  succeeded(party: Party = 'transfer'): void {
    if (party === 'transfer' || party === this.culprit) this.rounds = 0;
    this.heardFrom.add(party);
  }

  failed(error: TransferError, party: Party = 'transfer'): void {
    if (error.kind === 'fatal') this.stop(error);
    else if (!mayPass(error)) this.succeeded(party);
    else this.backOff(error, party);
  }

  stop(error: TransferError): void {
    this.stopping.abort(error);
  }

  /** Runs a look-up or a like step, again if its failure may pass. */
  async persist<T>(party: Party, step: () => Promise<T>): Promise<T> {
    for (let retry = 1; ; retry++) {
      while (this.paused && !this.signal.aborted) await this.rest(this.pauseEnds - now());
      this.signal.throwIfAborted();
      try {
        const result = await step();
        this.succeeded(party);
        return result;
      } catch (cause) {
        this.signal.throwIfAborted();
        const error = asTransferError(cause);
        this.failed(error, party);
        if (!mayPass(error) || retry > this.retries) throw error;
        await this.rest(backOffSeconds(retry));
      }
    }
  }

  private backOff(error: TransferError, party: Party): void {
    const asked = error.retryAfterSeconds ?? 0;
    if (asked > MAX_RETRY_AFTER_SECONDS) {
      this.stop(new TransferError('fatal', `${error.message}; the server asks to be left for ${Math.ceil(asked)} s`));
    }
    if (error.kind === 'refused') this.heardFrom.add(party);
    if (this.rounds === 0) this.culprit = party;
    if (now() >= this.roundEnds) {
      this.rounds++;
      this.roundEnds = now() + Math.max(asked, backOffSeconds(this.rounds));
      // One round more than a file has, so that a single bad file cannot end the rest.
      if (this.rounds > (this.heardFrom.has(party) ? this.retries + 1 : RETRIES_BEFORE_CONTACT)) this.stop(error);
      // A lone failure amid successes is no reason to hold up other files.
      if (this.rounds > 1) this.pauseEnds = this.roundEnds;
    }
    this.pauseEnds = Math.max(this.pauseEnds, now() + asked);
  }

  private async rest(seconds: number): Promise<void> {
    await sleep(seconds * 1000, undefined, { signal: this.signal }).catch(() => {});
  }
}
