import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { TransferError } from '../transfer-error.js';
import { Daemon, type Launch } from './daemon.js';

const LEAST_LOOKUPS = 8;
const MOST_MS_TO_FINISH = 10_000;
const CLOSED = new TransferError('fatal', 'the driver is closed');

/** The rclone behind one driver, started again should it die, and the limits on what is asked of it at once. */
export class Session {
  private readonly closing = new AbortController();
  readonly closed: AbortSignal = this.closing.signal;
  /** Whatever talks to a remote holds a place here. */
  readonly connection: LimitFunction;
  private readonly lookups = pLimit(LEAST_LOOKUPS);
  private readonly filesInFlight = new Map<object, number>();
  private readonly delicate = new Set<Promise<void>>();
  private isClosing = false;
  private running: Daemon;

  constructor(
    private readonly launch: Launch,
    maxConnections: number,
  ) {
    setMaxListeners(0, this.closed);
    this.connection = pLimit(maxConnections);
    this.running = new Daemon(launch);
  }

  get daemon(): Daemon {
    this.closed.throwIfAborted();
    if (this.running.hasEnded) this.running = new Daemon(this.launch);
    return this.running;
  }

  /** The last words of the present rclone, once it has gone. */
  get ended(): Promise<string> {
    return this.running.ended;
  }

  /** Anything but moving data. */
  lookUp<T>(step: (daemon: Daemon) => Promise<T>): Promise<T> {
    return this.lookups(() => this.connection(() => step(this.daemon)));
  }

  /** Resolves when the look-ups that are waiting now have begun. */
  lookupsBegun(): Promise<void> {
    return this.lookups(() => {});
  }

  /** Naming a file on a remote takes more round trips than sending it, so look-ups widen with the movers. */
  follow(mover: object, cc: number): void {
    this.filesInFlight.set(mover, cc);
    this.lookups.concurrency = Math.max(LEAST_LOOKUPS, ...this.filesInFlight.values());
  }

  /** Runs steps that would leave a file without its name if rclone were stopped between them. */
  async uninterrupted(steps: () => Promise<void>): Promise<void> {
    if (this.isClosing) throw CLOSED;
    const running = steps();
    this.delicate.add(running);
    await running.finally(() => this.delicate.delete(running));
  }

  async stop(daemon: Daemon): Promise<void> {
    await this.delicateStepsOver();
    await daemon.stop();
  }

  async close(): Promise<void> {
    this.isClosing = true;
    await this.delicateStepsOver();
    this.closing.abort(CLOSED);
    await this.running.stop();
  }

  private delicateStepsOver(): Promise<unknown> {
    return Promise.race([Promise.allSettled(this.delicate), sleep(MOST_MS_TO_FINISH, null, { ref: false })]);
  }
}
