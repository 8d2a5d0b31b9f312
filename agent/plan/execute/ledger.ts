import { randomBytes } from 'node:crypto';
import { closeSync, ftruncateSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import { acquireLock, type Lock } from '../../../logs/lock.js';
import { explainHomeError } from '../../../logs/store/errors.js';
import { type Ends, linkKey } from '../../../online/network/network.js';
import { journalPath } from '../../copy/journal/journal.js';
import { withoutCredentials } from '../../location.js';
import { messageOf } from '../../message-of.js';
import {
  type Contents,
  emptyContents,
  type Header,
  LEDGER_FORMAT,
  LEDGER_VERSION,
  type Line,
  readLedger,
} from './ledger-format.js';
import { digestOf } from './staging.js';

/**
 * What a plan has put where, kept until every file is delivered and every relay is clean. One run holds it at a time.
 * The parts of a file are in the journal of its link's copy.
 */
export class Ledger {
  private readonly breaking = new AbortController();
  /** Aborts with the reason when a write fails, after which nothing more may be moved. */
  readonly broken: AbortSignal = this.breaking.signal;

  private constructor(
    private readonly home: string,
    private readonly path: string,
    private readonly descriptor: number,
    private readonly lock: Lock,
    /** What earlier runs did. Only `used` and `staged` are kept up to date. */
    readonly past: Contents,
  ) {}

  static async open(home: string, requestName: string, destination: string): Promise<Ledger> {
    const path = join(home, 'plans', `${digestOf(requestName, withoutCredentials(destination))}.jsonl`);
    const lock = await acquireLock(`${path}.lock`, { waitSeconds: 0 }).catch(explainHomeError);
    if ('heldBy' in lock) throw new InputError(`The same plan is already running, as process ${lock.heldBy}`);
    try {
      const past = (await readLedger(path)) ?? emptyContents(randomBytes(4).toString('hex'));
      const descriptor = openSync(path, 'a', 0o600);
      ftruncateSync(descriptor, past.soundBytes);
      const header: Header = { format: LEDGER_FORMAT, version: LEDGER_VERSION, token: past.token };
      if (past.soundBytes === 0) writeFileSync(descriptor, `${JSON.stringify(header)}\n`);
      return new Ledger(home, path, descriptor, lock, past);
    } catch (error) {
      await lock.release();
      return explainHomeError(error);
    }
  }

  get token(): string {
    return this.past.token;
  }

  /** What makes the copies on one link the same copy, with one journal. */
  commandOf({ from, to }: Ends): string[] {
    return ['plan', this.token, from, to];
  }

  use(link: Ends): void {
    if (!this.past.used.has(linkKey(link))) this.write([['used', link]]);
    this.past.used.set(linkKey(link), link);
  }

  stage(link: Ends, folder: string): void {
    if (!this.past.staged.has(folder)) this.write([['staged', link, folder]]);
    this.past.staged.set(folder, link.to);
  }

  write(lines: Line[]): void {
    if (this.broken.aborted) return;
    try {
      writeFileSync(this.descriptor, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
    } catch (error) {
      this.breaking.abort(`cannot write the ledger ${this.path}: ${messageOf(error)}`);
    }
  }

  async close({ finished }: { finished: boolean }): Promise<void> {
    closeSync(this.descriptor);
    if (finished || this.past.used.size === 0) {
      for (const link of this.past.used.values()) {
        const journal = journalPath(this.home, this.commandOf(link));
        // A run that was killed leaves its locks too.
        for (const path of [journal, `${journal}.lock`]) rmSync(path, { force: true, recursive: true });
      }
      rmSync(this.path, { force: true });
    }
    await this.lock.release();
  }
}
