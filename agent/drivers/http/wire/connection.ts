import type { Socket } from 'node:net';
import type { buildConnector, Dispatcher } from 'undici';
import { asTransferError, TransferError } from '../../transfer-error.js';
import { dial, type Network } from './dial.js';
import type { Exchange } from './exchange.js';
import type { Server } from './server.js';
import { Turn } from './turn.js';
import { Client } from './undici-client.js';

/** Pipelining hides one round trip. Behind more than this, a request would only miss a connection that frees sooner. */
const MAX_BYTES_AHEAD = 4 * 2 ** 20;
const MAX_PIPELINED_SILENCE_MS = 10_000;
const KEEP_ALIVE_MS = 30_000;

/**
 * One socket and the requests queued on it. It never reconnects: when the socket goes, requests that were not at fault
 * return to their lane, to be spread over the other connections.
 */
export class Connection {
  readonly turns: Turn[] = [];
  readonly #client: Client;
  readonly #closing = new AbortController();
  #socket: Socket | null = null;
  #replies = 0;
  #lastReplyAnnounced = false;

  constructor(
    readonly server: Server,
    private readonly network: Network,
    /** Called when there may be room for another request. */
    private readonly wake: () => void,
  ) {
    this.#client = new Client(server.origin, {
      connect: (_, connected) => this.#connect(connected),
      pipelining: Number.MAX_SAFE_INTEGER, // The lane sets the depth.
      bodyTimeout: network.stallMs,
      keepAliveTimeout: KEEP_ALIVE_MS,
      keepAliveTimeoutThreshold: 500,
      maxHeaderSize: 64 * 1024,
    });
  }

  get closed(): boolean {
    return this.#closing.signal.aborted;
  }

  get usable(): boolean {
    return !this.closed && !this.#lastReplyAnnounced && !this.#socket?.destroyed;
  }

  get bytesAhead(): number {
    return this.turns.reduce((sum, turn) => sum + turn.bytesLeft, 0);
  }

  canQueue(pp: number): boolean {
    if (this.turns.length > pp || this.turns[0]?.exchange.suspect) return false;
    return this.usable && this.server.pipelines && this.bytesAhead < MAX_BYTES_AHEAD;
  }

  send(exchange: Exchange): void {
    const turn = new Turn(exchange, this.turns.length > 0);
    this.turns.push(turn);
    const { url, method, headers } = exchange;
    const { stallMs } = this.network;
    const forwarded = this.server.proxy !== null && url.protocol === 'http:';
    const request = {
      method,
      path: (forwarded ? url.origin : '') + url.pathname + url.search,
      headers: forwarded ? { ...headers, ...this.server.proxyHeaders } : headers,
      // By default undici holds the next request back until this one's headers arrive.
      blocking: false,
      // A server that drops pipelined requests must be found out before the copy is taken for stalled.
      headersTimeout: turn.pipelined ? Math.min(stallMs / 3, MAX_PIPELINED_SILENCE_MS) : stallMs,
    };
    this.#client.dispatch(request, this.#handlerFor(turn));
    exchange.sent();
  }

  close(): void {
    if (this.closed) return;
    this.#socket?.destroy();
    this.#closing.abort();
    for (const turn of this.turns.splice(0).reverse()) if (turn.wanted) turn.exchange.resend();
    this.wake();
  }

  #connect(connected: buildConnector.Callback): void {
    if (this.#socket || this.closed) {
      this.#socketClosed();
      connected(new Error('the connection is closed'), null);
      return;
    }
    const silence = new TransferError('transient', `timed out connecting to ${this.server.url.host}`);
    const timer = setTimeout(() => this.#break(silence), this.network.stallMs);
    dial(this.server, this.network, this.#closing.signal)
      .then((socket) => {
        this.#socket = socket;
        connected(null, socket);
        socket.once('close', () => this.#socketClosed());
      })
      .catch((error) => this.#break(error))
      .finally(() => clearTimeout(timer));
  }

  /** Between replies, a quiet close is the server's right. Before any, sending again could go on for ever. */
  #socketClosed(): void {
    if (this.#replies > 0 && !this.turns[0]?.head) this.close();
    else this.#break(new Error('the connection was closed'));
  }

  #handlerFor(turn: Turn): Dispatcher.DispatchHandler {
    let sentAt = 0;
    return {
      onRequestStart: () => {
        sentAt = performance.now();
      },
      onResponseStart: (_, status, headers) => {
        if (this.closed || status < 200) return;
        if (turn.pipelined && status === 400) return this.#break(new Error('a pipelined request was misread'));
        if (turn.pipelined) this.server.sawPipelinedReply();
        else this.server.sawRoundTrip(performance.now() - sentAt);
        turn.start(status, headers);
        this.#lastReplyAnnounced = turn.head?.header('connection')?.toLowerCase() === 'close';
        if (turn.wasteful) this.close();
      },
      onResponseData: (flow, chunk) => {
        if (this.closed) return;
        const wasFar = turn.bytesLeft >= MAX_BYTES_AHEAD;
        const waits = [turn.receive(chunk), this.network.allowance?.spend(chunk.length, this.#closing.signal)];
        if (waits.some(Boolean)) {
          flow.pause();
          void Promise.all(waits).then(() => flow.resume());
        }
        if (turn.wasteful) this.close();
        else if (wasFar && turn.bytesLeft < MAX_BYTES_AHEAD) this.wake();
      },
      onResponseEnd: () => this.#finish(turn),
      onResponseError: (_, error) => this.#break(error),
    };
  }

  #finish(turn: Turn): void {
    if (this.closed) return;
    // undici takes a reset for the end of a body that has no length.
    if (!turn.head?.framed && this.#socket?.errored) {
      this.#break(this.#socket.errored);
      return;
    }
    this.turns.shift();
    // Only after this call does undici close a socket that the server will not keep.
    if (++this.#replies === 1 && turn.exchange.method === 'GET')
      queueMicrotask(() => {
        this.server.keepsConnections = this.usable;
      });
    else if (this.#replies > 1) this.server.keepsConnections = true;
    this.wake();
    turn.end();
  }

  /** Only the request next in line can be to blame. */
  #break(error: unknown): void {
    const [turn] = this.turns;
    if (this.closed || !turn) {
      this.close();
      return;
    }
    const { code = '' } = error as NodeJS.ErrnoException;
    const silent = /^UND_ERR_(HEADERS|BODY)_TIMEOUT$/.test(code);
    if (silent && turn.pipelined && !turn.head) this.server.suspendPipelining();
    else if (this.#socket && (turn.pipelined || this.turns.length > 1)) this.server.sawPipelineBreak();

    if (turn.wanted && this.#excuses(turn, code, silent)) turn.exchange.suspect = true;
    else if (turn.wanted) turn.exchange.fail(this.#explain(error, turn, silent));
    this.close();
  }

  #excuses(turn: Turn, code: string, silent: boolean): boolean {
    const followed = this.turns.length > 1;
    // Closing on unread requests, as nginx does at its keepalive_requests, resets the socket under the last replies.
    if (turn.head) return followed && (this.#lastReplyAnnounced || code === 'ECONNRESET' || code === 'EPIPE');
    // The server may have disliked the queue, or closed an idle connection just as the request set out.
    return turn.pipelined || (!silent && this.#socket !== null && (this.#replies > 0 || followed));
  }

  #explain(error: unknown, turn: Turn, silent: boolean): TransferError {
    const { host } = this.server.url;
    if (silent) return new TransferError('transient', `${host} sent nothing for ${this.network.stallMs / 1000} s`);
    if (turn.head) return new TransferError('transient', `the reply from ${host} was cut short`);
    if (error instanceof TransferError) return error;
    const { kind, message } = asTransferError(error);
    return new TransferError(kind, `no reply from ${host}: ${message}`);
  }
}
