import type { Setting } from '../../../../logs/record.js';
import type { Connection } from './connection.js';
import type { Exchange } from './exchange.js';

/**
 * Where a setting lets an exchange go, given a lane's busy connections.
 *
 * Queued replies begin when the server pleases, so the limits are kept for the worst order. A connection with requests
 * for several files counts as a file of its own; connections that serve only ranges of one file count as one together.
 */
export class Placement {
  readonly #connectionsByFile = new Map<string, number>();
  readonly #files: number;
  readonly #carriers: readonly Connection[];

  constructor(
    private readonly exchange: Exchange,
    private readonly busy: readonly Connection[],
    private readonly setting: Setting,
  ) {
    for (const connection of busy) {
      const file = soleFileOf(connection);
      if (file !== null) this.#connectionsByFile.set(file, (this.#connectionsByFile.get(file) ?? 0) + 1);
    }
    this.#files = filesOn(busy);
    this.#carriers = carriersOf(exchange.file, busy);
  }

  get allowsOwnConnection(): boolean {
    const { cc, p } = this.setting;
    const { file } = this.exchange;
    const addedFiles = file !== null && this.#connectionsByFile.has(file) ? 0 : 1;
    return this.busy.length < cc * p && this.#carriers.length < p && this.#files + addedFiles <= cc;
  }

  /** The least loaded connection that it may queue on. None while over the limits, so that the surplus drains. */
  shortestQueue(): Connection | null {
    const { cc, p, pp } = this.setting;
    if (pp === 0 || this.exchange.suspect) return null;
    if (this.busy.length > cc * p || this.#files > cc || this.#carriers.length > p) return null;
    let best: Connection | null = null;
    for (const connection of this.#carriers.length < p ? this.busy : this.#carriers) {
      if (connection.canQueue(pp) && (!best || isLighter(connection, best)) && this.#suits(connection))
        best = connection;
    }
    return best;
  }

  #suits(connection: Connection): boolean {
    const { url, piece, file } = this.exchange;
    if (connection.server.origin !== url.origin) return false;
    if (piece && connection.turns.some((turn) => turn.exchange.piece === piece)) return false;
    const served = soleFileOf(connection);
    const addsFile = served !== null && served !== file && this.#connectionsByFile.get(served) !== 1;
    return !addsFile || this.#files < this.setting.cc;
  }
}

export const filesOn = (busy: readonly Connection[]): number =>
  new Set(busy.map((connection) => soleFileOf(connection) ?? connection)).size;

export const carriersOf = (file: string | null, busy: readonly Connection[]): Connection[] =>
  file === null ? [] : busy.filter(({ turns }) => turns.some((turn) => turn.exchange.file === file));

function soleFileOf({ turns }: Connection): string | null {
  const file = turns[0]?.exchange.file ?? null;
  return file !== null && turns.every((turn) => turn.exchange.file === file) ? file : null;
}

const isLighter = (a: Connection, b: Connection): boolean =>
  (a.bytesAhead - b.bytesAhead || a.turns.length - b.turns.length) < 0;
