import { type ChildProcessByStdio, fork } from 'node:child_process';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Readable, Writable } from 'node:stream';
import type { Logger } from 'pino';
import type { Control, StreamMessage } from '../../online/forecast/stream/messages.js';
import type { SensorChoice } from '../forecast/sensors/sensor.js';
import { LIMITS } from './limits.js';
import { badField, Refusal } from './refusal.js';

export interface SubscriptionOptions {
  /** Without one, the values are posted. */
  sensor?: SensorChoice;
  settings: Control;
}

const PROCESS = new URL('./subscription-process.js', import.meta.url);
const NEWLINE = 0x0a;

/** A stream in a process of its own, so that its fits hold up nobody else, and can be stopped at any moment. */
export class Subscription {
  private readonly child = fork(PROCESS, {
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
    execArgv: [],
  }) as ChildProcessByStdio<Writable, Readable, Readable>;
  private readonly stopped = new AbortController();

  constructor(
    readonly options: SubscriptionOptions,
    log: Logger,
  ) {
    this.child.on('error', ({ message }) => log.error(`A subscription failed: ${message}`));
    this.child.stderr.on('data', (text) => log.error(`A subscription failed: ${text}`));
    // A post may cross with the end of the process.
    this.child.stdin.on('error', () => {});
  }

  async start(): Promise<void> {
    this.child.send(this.options, () => {});
    const [answer] = await Promise.race([once(this.child, 'message'), once(this.child, 'exit').then(() => [])]);
    if (!answer) throw new Refusal(503, 'The stream could not be started');
    if (answer.refusal) throw badField('sensor', answer.refusal);
  }

  /** Sends whole lines until either side ends. A slow subscriber holds the stream back, and a stalled one is cut off. */
  async sendTo(subscriber: ServerResponse): Promise<void> {
    let rest: Buffer = Buffer.alloc(0);
    try {
      for await (const piece of this.child.stdout) {
        const bytes = rest.length > 0 ? Buffer.concat([rest, piece]) : (piece as Buffer);
        const whole = bytes.lastIndexOf(NEWLINE) + 1;
        rest = bytes.subarray(whole);
        if (subscriber.write(bytes.subarray(0, whole))) continue;
        const stalled = setTimeout(() => subscriber.destroy(), LIMITS.stalledSubscriberSeconds * 1000).unref();
        await once(subscriber, 'drain', { signal: this.stopped.signal }).finally(() => clearTimeout(stalled));
      }
      if (this.stopped.signal.aborted) subscriber.end();
      // The process failed, which a reply with a proper end would hide.
      else subscriber.destroy();
    } catch {
      subscriber.destroy();
    }
  }

  post(messages: StreamMessage[]): void {
    if (this.child.stdin.writableLength > LIMITS.bodyBytes) {
      throw new Refusal(503, 'The stream or its subscriber is behind, and nothing was taken. Try again later');
    }
    this.child.stdin.write(messages.map((message) => `${JSON.stringify(message)}\n`).join(''));
  }

  stop(): void {
    this.stopped.abort();
    this.child.kill('SIGKILL');
  }
}
