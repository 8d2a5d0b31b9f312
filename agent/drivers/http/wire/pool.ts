import { setMaxListeners } from 'node:events';
import { TransferError } from '../../transfer-error.js';
import { Connection } from './connection.js';
import type { Network } from './dial.js';
import type { Exchange } from './exchange.js';
import { Lane, type Lender } from './lane.js';
import { filesOn } from './placement.js';
import { Server } from './server.js';

/** How long a lane with no work keeps its claim on warm connections. */
const LINGER_MS = 1000;

/**
 * All the connections of a driver. Idle ones belong to no lane, so a mover starts on those that lookups have warmed.
 * They are kept only while the total is within what the working lanes may use.
 */
export class Pool implements Lender {
  readonly #servers = new Map<string, Server>();
  readonly #lanes: Lane[] = [];
  readonly #lookupLanes = new Set<Lane>();
  /** Lanes that are working, or that stopped lately and have a timer running. */
  readonly #claims = new Map<Lane, NodeJS.Timeout | null>();
  readonly #closing = new AbortController();
  /** Longest idle first. */
  #idle: Connection[] = [];
  #awake = false;

  constructor(
    private readonly network: Network,
    private readonly maxConnections: number,
    private readonly maxFiles: number,
  ) {
    setMaxListeners(0, this.closed);
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  createMoverLane(): Lane {
    const lane = new Lane(this, { cc: 1, p: 1, pp: 0 });
    this.#lanes.push(lane);
    return lane;
  }

  createLookupLane(connections: number): Lane {
    const lane = new Lane(this, { cc: connections, p: 1, pp: 0 });
    this.#lanes.push(lane);
    this.#lookupLanes.add(lane);
    return lane;
  }

  /** Of the server most lately connected to, since after a redirect that is where the data is. */
  rttMs(): number | null {
    return [...this.#servers.values()].findLast((server) => server.rttMs !== null)?.rttMs ?? null;
  }

  lend({ url: { origin }, suspect }: Exchange): Connection | null {
    const warm = suspect ? -1 : this.#idle.findLastIndex((connection) => connection.server.origin === origin);
    if (warm >= 0) return this.#idle.splice(warm, 1)[0] ?? null;
    this.#closeIdleAbove(this.#allowance - 1);
    if (this.#open >= this.maxConnections) return null;
    const server = this.#servers.get(origin) ?? new Server(origin);
    this.#servers.delete(origin);
    this.#servers.set(origin, server);
    return new Connection(server, this.network, () => this.wake());
  }

  takeBack(connection: Connection): void {
    this.#idle.push(connection);
  }

  /** Deferred, so that nothing is sent from inside undici's parser and one pass serves many replies. */
  wake(): void {
    if (this.#awake) return;
    this.#awake = true;
    queueMicrotask(() => {
      this.#awake = false;
      if (this.closed.aborted) this.#dropEverything();
      else this.#advance();
    });
  }

  close(): void {
    this.#closing.abort(new TransferError('fatal', 'the driver is closed'));
    this.#dropEverything();
  }

  #advance(): void {
    for (const lane of this.#lanes) lane.release();
    this.#idle = this.#idle.filter((connection) => {
      if (!connection.usable) connection.close();
      return connection.usable;
    });
    for (const lane of this.#lanes) this.#updateClaim(lane);
    // At the cap, a lane with no connection goes first, and the others stop queueing until one comes free for it.
    const starved = (lane: Lane): boolean => lane.waiting && lane.busy.length === 0;
    for (const lane of this.#lanes.filter(starved)) lane.advance(true, this.#filesLeftFor(lane));
    const mayPipeline = !this.#lanes.some(starved);
    for (const lane of this.#lanes) lane.advance(mayPipeline, this.#filesLeftFor(lane) - (mayPipeline ? 0 : 1));
    for (const lane of this.#lanes) this.#updateClaim(lane);
    this.#closeIdleAbove(this.#allowance);
  }

  #filesLeftFor(lane: Lane): number {
    return this.#lanes.reduce((left, other) => left - (other === lane ? 0 : filesOn(other.busy)), this.maxFiles);
  }

  #updateClaim(lane: Lane): void {
    const timer = this.#claims.get(lane);
    if (lane.waiting || lane.busy.length > 0) {
      if (timer) clearTimeout(timer);
      this.#claims.set(lane, null);
    } else if (timer === null) {
      const lapse = (): void => {
        this.#claims.delete(lane);
        this.wake();
      };
      this.#claims.set(lane, setTimeout(lapse, LINGER_MS).unref());
    }
  }

  /** Lookups have no share of their own while files are moving. */
  get #allowance(): number {
    let moving = 0;
    let looking = 0;
    for (const lane of this.#claims.keys()) {
      if (this.#lookupLanes.has(lane)) looking += lane.streams;
      else moving += lane.streams;
    }
    return Math.min(moving || looking, this.maxConnections);
  }

  get #open(): number {
    return this.#lanes.reduce((sum, lane) => sum + lane.busy.length, this.#idle.length);
  }

  #closeIdleAbove(total: number): void {
    for (const connection of this.#idle.splice(0, Math.max(0, this.#open - total))) connection.close();
  }

  #dropEverything(): void {
    for (const lane of this.#lanes) lane.failAll(this.closed.reason);
    this.#closeIdleAbove(0);
  }
}
