import { hash, randomBytes } from 'node:crypto';
import { closeSync, fdatasyncSync, ftruncateSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import { acquireLock } from '../../../logs/lock.js';
import { explainHomeError } from '../../../logs/store/errors.js';
import type { ByteRange, Stat } from '../../drivers/driver.js';
import { withoutCredentials } from '../../location.js';
import type { FileJob } from '../file-job.js';
import { type Header, JOURNAL_FORMAT, JOURNAL_VERSION, type Line, type Past, readJournal } from './format.js';

const MAX_UNWRITTEN_LINES = 4096;

export const journalPath = (home: string, command: readonly string[]): string =>
  join(home, 'copies', `${digest(command)}.jsonl`);

export const keyOf = (file: FileJob): string => digest([file.source, file.destination]);

const digest = (locations: readonly string[]): string =>
  hash('sha256', locations.map(withoutCredentials).join('\n')).slice(0, 20);

type Seen = Pick<Stat, 'size' | 'version'>;

/** Differs once either end of a finished file has changed. A number, as a million of them may be held. */
export const sealOf = (source: Seen, copy: Seen): number =>
  Number.parseInt(hash('sha256', JSON.stringify([source.version, copy.size, copy.version])).slice(0, 13), 16);

/** What one copy has moved so far, kept until every file is whole. One run holds it at a time. */
export class Journal {
  private unwritten: string[] = [];
  private broken = false;
  private isEmpty: boolean;

  private constructor(
    private readonly path: string,
    private readonly descriptor: number,
    private readonly token: string,
    /** What earlier runs did, by key. */
    readonly pasts: Map<string, Past>,
    private readonly unlock: () => Promise<void>,
    private readonly onBroken: (reason: string) => void,
  ) {
    this.isEmpty = pasts.size === 0;
  }

  /** `onBroken` hears of a failed write, after which nothing more may be moved. */
  static async open(path: string, onBroken: (reason: string) => void): Promise<Journal> {
    const lock = await acquireLock(`${path}.lock`, { waitSeconds: 0 }).catch(explainHomeError);
    if ('heldBy' in lock) throw new InputError(`The same copy is already running, as process ${lock.heldBy}`);
    try {
      const contents = await readJournal(path);
      const token = contents?.token ?? randomBytes(4).toString('hex');
      const header: Header = { format: JOURNAL_FORMAT, version: JOURNAL_VERSION, token };
      // Headers are all of one length. An older xfertune will now call the journal newer, and not damaged.
      if (contents && contents.version < JOURNAL_VERSION) writeFileSync(path, JSON.stringify(header), { flag: 'r+' });
      const descriptor = openSync(path, 'a', 0o600);
      ftruncateSync(descriptor, contents?.soundBytes ?? 0);
      const journal = new Journal(
        path,
        descriptor,
        token,
        contents?.pasts ?? new Map(),
        () => lock.release(),
        onBroken,
      );
      if (!contents) journal.append(header);
      return journal;
    } catch (error) {
      await lock.release();
      return explainHomeError(error);
    }
  }

  /** Where a file is written until it is whole. The name is short and plain, whatever the file's own. */
  stagingOf(file: FileJob): string {
    return file.destinationFolder + this.stagingName(keyOf(file));
  }

  stagingName(key: string): string {
    return `.xfertune-${this.token}-${key}.part`;
  }

  begun(file: FileJob, range: ByteRange | null): void {
    this.append([
      'begun',
      keyOf(file),
      withoutCredentials(file.destinationFolder),
      range && [range.offset, range.length],
    ]);
  }

  stored(file: FileJob, { offset, length }: ByteRange): void {
    this.append(['stored', keyOf(file), file.size, file.version, [offset, length]]);
  }

  handed(file: FileJob, ticket: string, seal: number): void {
    this.append(['handed', keyOf(file), ticket, seal]);
  }

  done(file: FileJob, copy: Seen): void {
    this.append(['done', keyOf(file), sealOf(file, copy)]);
  }

  reset(file: FileJob): void {
    this.append(['reset', keyOf(file)]);
    // Any other line can be lost at the price of moving something twice. Losing this one could vouch for a hole.
    if (file.stored > 0) this.write({ durably: true });
  }

  /** False once a write has failed. */
  write({ durably = false } = {}): boolean {
    const text = this.unwritten.join('');
    this.unwritten = [];
    if (this.broken || (text === '' && !durably)) return !this.broken;
    try {
      writeFileSync(this.descriptor, text);
      if (durably) fdatasyncSync(this.descriptor);
    } catch (error) {
      this.broken = true;
      this.onBroken(`cannot write the copy journal ${this.path}: ${(error as Error).message}`);
    }
    return !this.broken;
  }

  async close({ finished }: { finished: boolean }): Promise<void> {
    this.write();
    closeSync(this.descriptor);
    if (finished || this.isEmpty) rmSync(this.path, { force: true });
    await this.unlock();
  }

  private append(line: Header | Line): void {
    this.isEmpty &&= !Array.isArray(line);
    const waiting = this.unwritten.push(`${JSON.stringify(line)}\n`);
    if (waiting === 1) setImmediate(() => this.write());
    else if (waiting >= MAX_UNWRITTEN_LINES) this.write();
  }
}
