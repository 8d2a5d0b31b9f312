import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { asTransferError, TransferError } from '../../transfer-error.js';
import { type FtsClient, type FtsClientOptions, openFtsClient } from '../rest/client.js';

const FIRST_PAUSE_SECONDS = 0.5;
const LONGEST_PAUSE_SECONDS = 30;
const LONGEST_RETRY_AFTER_SECONDS = 900;
/** How long closing waits for a submission, which must have landed before it can be cancelled. */
const GRACE_MS = 5000;

/** One FTS3 service. Its jobs run on through an outage, so requests wait one out, and all hold back together. */
export class Server {
  /** Set once it is closing. */
  closed: Promise<void> | undefined;
  private readonly closing = new AbortController();
  readonly signal: AbortSignal = this.closing.signal;
  private opening: Promise<FtsClient> | undefined;
  private readonly submitting = new Set<Promise<unknown>>();
  private quietUntil = 0;

  constructor(
    private readonly options: FtsClientOptions & { timeoutSeconds: number },
    private readonly warn: (message: string) => void,
  ) {
    setMaxListeners(0, this.signal);
  }

  /** Logs in on first use. A failure is fatal, as the client has already tried again. */
  async client(): Promise<FtsClient> {
    this.signal.throwIfAborted();
    this.opening ??= openFtsClient(this.options).catch((error) => {
      throw new TransferError('fatal', asTransferError(error).message);
    });
    return this.opening;
  }

  /** Runs a step that is safe to repeat, until it works or the server has failed for longer than the time-out. */
  async persist<T>(step: (client: FtsClient) => Promise<T>): Promise<T> {
    const client = await this.client();
    let deadline: number | undefined;
    for (let pause = FIRST_PAUSE_SECONDS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_SECONDS)) {
      while (seconds() < this.quietUntil) await this.rest(this.quietUntil - seconds());
      this.signal.throwIfAborted();
      try {
        return await step(client);
      } catch (cause) {
        this.signal.throwIfAborted();
        const { kind, message, retryAfterSeconds: asked = 0 } = asTransferError(cause);
        if (kind !== 'transient' && kind !== 'refused') throw cause;
        if (asked > LONGEST_RETRY_AFTER_SECONDS) {
          throw new TransferError('fatal', `${message}; the server asks to be left for ${Math.ceil(asked)} s`);
        }
        if (deadline === undefined && seconds() >= this.quietUntil) this.warn(`Will ask FTS again: ${message}`);
        deadline ??= seconds() + this.options.timeoutSeconds;
        if (seconds() > deadline) throw new TransferError('fatal', message);
        this.quietUntil = Math.max(this.quietUntil, seconds() + Math.max(asked, pause));
      }
    }
  }

  /** A request that closing lets finish. */
  submit(client: FtsClient, body: unknown): Promise<unknown> {
    const request = client.request('POST', '/jobs', { body });
    this.submitting.add(request);
    return request.finally(() => this.submitting.delete(request));
  }

  /** Rejects if the server is closed meanwhile. */
  async rest(forSeconds: number): Promise<void> {
    await sleep(1000 * forSeconds, undefined, { signal: this.signal }).catch(() => this.signal.throwIfAborted());
  }

  close(): Promise<void> {
    this.closing.abort(new TransferError('fatal', 'the connection to FTS was closed'));
    this.closed ??= Promise.race([Promise.allSettled(this.submitting), sleep(GRACE_MS, null, { ref: false })]).then(
      () => void this.opening?.then((client) => client.close()).catch(() => {}),
    );
    return this.closed;
  }
}

const seconds = (): number => performance.now() / 1000;
