import type { Setting } from '../../../../logs/record.js';
import { TransferError } from '../../transfer-error.js';
import type { Connection } from './connection.js';
import type { Divisible, Exchange } from './exchange.js';
import { carriersOf, Placement } from './placement.js';

type Work = Exchange | Divisible;

/** What a lane needs from the pool. */
export interface Lender {
  /** An idle or new connection, or null at the user's cap. */
  lend(exchange: Exchange): Connection | null;
  takeBack(connection: Connection): void;
  /** Asks for `advance` to be called soon. */
  wake(): void;
}

/** A queue of requests, and the connections that are busy with them, under one setting. */
export class Lane {
  busy: Connection[] = [];
  /** Iterators, so that a long batch costs nothing until its pieces come up. */
  readonly #arrivals: Iterator<Work>[] = [];
  /** Goes before the arrivals, last element first. */
  #front: Work[] = [];
  #heldUntil = 0;

  constructor(
    private readonly lender: Lender,
    private setting: Setting,
  ) {}

  get streams(): number {
    return this.setting.cc * this.setting.p;
  }

  get waiting(): boolean {
    return this.#front.length > 0 || this.#arrivals.length > 0;
  }

  retune(setting: Setting): void {
    this.setting = setting;
    this.wake();
  }

  append(work: Iterable<Work>): void {
    this.#arrivals.push(work[Symbol.iterator]());
    this.wake();
  }

  prepend(exchange: Exchange): void {
    this.#front.push(exchange);
    this.wake();
  }

  /** Sends nothing new for a while. What is under way goes on. */
  hold(seconds: number): void {
    const until = performance.now() + seconds * 1000;
    if (until <= this.#heldUntil) return;
    this.#heldUntil = until;
    const release = (): void => {
      if (this.#heldUntil === until) this.#heldUntil = 0;
      this.wake();
    };
    setTimeout(release, Math.min(seconds * 1000, 2 ** 31 - 1)).unref();
  }

  wake(): void {
    this.lender.wake();
  }

  /** Gives back the connections that have nothing useful left to do. */
  release(): void {
    this.busy = this.busy.filter((connection) => {
      if (connection.turns[0]?.wasteful) connection.close();
      if (connection.turns.length === 0) this.lender.takeBack(connection);
      return connection.turns.length > 0;
    });
  }

  /** Starts all that the setting allows, in order, except that a file already at p ranges holds up no other. */
  advance(mayPipeline: boolean, maxFiles: number): void {
    if (this.#heldUntil > 0) return;
    const setting = { ...this.setting, cc: Math.min(this.setting.cc, maxFiles) };
    const passedOver: Work[] = [];
    const blockedFiles = new Set<string | null>();
    let roomForFiles = true;
    for (let work = this.#next(true); work; work = this.#next(roomForFiles)) {
      if (work.over) continue;
      if (!blockedFiles.has(work.file)) {
        const underWay = carriersOf(work.file, this.busy).length > 0;
        if ((underWay || roomForFiles) && this.#start(work, setting, mayPipeline)) continue;
        blockedFiles.add(work.file);
        roomForFiles &&= underWay;
      }
      passedOver.push(work);
    }
    this.#front = passedOver.reverse();
  }

  failAll(error: TransferError): void {
    for (const connection of this.busy.splice(0)) connection.close();
    for (let work = this.#next(true); work; work = this.#next(true)) if ('fail' in work) work.fail(error);
  }

  #next(fromArrivals: boolean): Work | undefined {
    if (this.#front.length > 0 || !fromArrivals) return this.#front.pop();
    for (let arrival = this.#arrivals[0]; arrival; arrival = this.#arrivals[0]) {
      const next = arrival.next();
      if (!next.done) return next.value;
      this.#arrivals.shift();
    }
    return undefined;
  }

  #start(work: Work, setting: Setting, mayPipeline: boolean): boolean {
    if ('divide' in work) {
      this.#front.push(...work.divide(setting.p).reverse());
      return true;
    }
    const placement = new Placement(work, this.busy, setting);
    let own: Connection | null;
    try {
      own = placement.allowsOwnConnection ? this.lender.lend(work) : null;
    } catch (error) {
      // A redirect can lead to a scheme whose proxy variable is malformed.
      work.fail(new TransferError('fatal', (error as Error).message));
      return true;
    }
    if (own) this.busy.push(own);
    const connection = own ?? (mayPipeline ? placement.shortestQueue() : null);
    connection?.send(work);
    return connection !== null;
  }
}
