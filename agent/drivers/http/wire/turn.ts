import { asTransferError } from '../../transfer-error.js';
import type { Body, Exchange, Head } from './exchange.js';

/** Reading this much of an unwanted body is cheaper than a new connection. */
const MAX_DISCARDED_BYTES = 64 * 1024;

/** An exchange's place in the queue of one connection, and the delivery of its reply. */
export class Turn {
  /** The rest of the reply, as far as is known. */
  bytesLeft: number;
  head: Head | null = null;
  #body: Body | null = null;
  #discardedBytes = 0;

  constructor(
    readonly exchange: Exchange,
    /** Whether it was sent before the reply ahead of it had ended. */
    readonly pipelined: boolean,
  ) {
    this.bytesLeft = exchange.expectedBytes;
  }

  /** False once the exchange has moved on, as after a redirect, or has been given up. */
  get wanted(): boolean {
    return !this.exchange.over && (this.head === null || this.#body !== null);
  }

  /** Whether it is better to close the connection than to read the reply to its end. */
  get wasteful(): boolean {
    if (this.wanted) return false;
    // One that was given up while awaited may be stalled, however little of it is left.
    const givenUp = this.head === null || this.#body !== null;
    return givenUp || this.#discardedBytes + this.bytesLeft > MAX_DISCARDED_BYTES;
  }

  start(status: number, headers: Record<string, string | string[] | undefined>): void {
    const header = (name: string): string | undefined => {
      const value = headers[name];
      return Array.isArray(value) ? [...new Set(value)].join(', ') : value;
    };
    const length = headers['content-length'] === undefined ? null : Number(header('content-length'));
    const framed = length !== null || /chunked\s*$/i.test(header('transfer-encoding') ?? '');
    const head = { status, header, length, framed };
    this.head = head;
    this.bytesLeft = this.exchange.method === 'HEAD' ? 0 : (length ?? 0);
    if (this.exchange.over) return;
    this.#guard(() => {
      this.#body = this.exchange.answered(head);
    });
  }

  /** A promise holds back further chunks until it resolves. */
  receive(chunk: Buffer): Promise<void> | void {
    this.bytesLeft = Math.max(0, this.bytesLeft - chunk.length);
    if (!this.wanted) {
      this.#discardedBytes += chunk.length;
      return;
    }
    return this.#guard(() => this.#body?.write(chunk));
  }

  end(): void {
    if (this.wanted) this.#guard(() => this.#body?.end());
  }

  #guard<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      this.exchange.fail(asTransferError(error));
      return undefined;
    }
  }
}
