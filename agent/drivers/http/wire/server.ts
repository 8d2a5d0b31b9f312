import { authorizationIn } from './basic-authorization.js';
import { proxyFor } from './proxy.js';

const FAULTS_TO_SUSPEND = 3;
const REPLIES_TO_OUTWEIGH_A_FAULT = 8;
const FIRST_SUSPENSION_MS = 60_000;

/** One origin: how to reach it, and what its replies have shown so far. */
export class Server {
  readonly url: URL;
  readonly proxy: URL | null;
  readonly proxyHeaders: Record<string, string>;
  /** Until this is known, nothing is pipelined: closing on unread requests resets the socket and loses the reply. */
  keepsConnections = false;
  rttMs: number | null = null;
  #pipelinedReplies = 0;
  #faults = 0;
  #suspendedUntil = 0;
  #suspensionMs = FIRST_SUSPENSION_MS;

  constructor(readonly origin: string) {
    this.url = new URL(origin);
    this.proxy = proxyFor(this.url);
    const authorization = this.proxy && authorizationIn(this.proxy);
    this.proxyHeaders = authorization ? { 'proxy-authorization': authorization } : {};
  }

  get pipelines(): boolean {
    return this.keepsConnections && !this.#suspended;
  }

  /** Queues and slow replies only ever add time, so the least is the best estimate. */
  sawRoundTrip(ms: number): void {
    this.rttMs = Math.min(this.rttMs ?? ms, ms);
  }

  sawPipelinedReply(): void {
    this.#pipelinedReplies++;
  }

  /** A connection broke with requests queued on it. Networks do that too, so only a pattern counts. */
  sawPipelineBreak(): void {
    if (this.#suspended) return;
    this.#faults++;
    if (this.#faults >= FAULTS_TO_SUSPEND && this.#faults * REPLIES_TO_OUTWEIGH_A_FAULT > this.#pipelinedReplies)
      this.suspendPipelining();
  }

  /** Not for good, since a restart of the server looks the same as a dislike of pipelining. */
  suspendPipelining(): void {
    if (this.#suspended) return;
    this.#suspendedUntil = performance.now() + this.#suspensionMs;
    this.#suspensionMs *= 4;
    this.#faults = 0;
    this.#pipelinedReplies = 0;
  }

  get #suspended(): boolean {
    return this.#suspendedUntil > 0 && performance.now() < this.#suspendedUntil;
  }
}
