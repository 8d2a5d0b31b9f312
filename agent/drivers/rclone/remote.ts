import type { IncomingMessage } from 'node:http';
import { pathOf } from '../../location.js';
import type { ByteRange } from '../driver.js';
import { asTransferError } from '../transfer-error.js';
import { type ConnectionString, spell } from './connection-string.js';
import { outwaitingFolderLock } from './folder-lock.js';
import { Lanes } from './lanes.js';
import type { Session } from './session.js';

const USUAL_IDLE_MS = 60_000;
/** Asking after it takes one request, and changes nothing. */
export const ABSENT_NAME = '.xfertune-absent';

/** A remote's options, from wherever the user gave them. */
export type RemoteOptions = Record<string, string | undefined>;

/** What rclone says that a backend can do. */
export interface Backend {
  Features: Record<string, boolean | undefined>;
  Hashes: string[] | null;
}

/** One end of a copy that rclone has to reach for us. */
export class Remote {
  /** Null until the remote has been reached. */
  backend: Backend | null = null;
  /** How calls name it. */
  readonly fs: string;
  /** The same, except that a web server is not asked about a file before the file is listed. */
  readonly fsWithoutHead: string;
  private lanes: Lanes | undefined;
  private reaching: Promise<Backend> | undefined;

  /** `alias` is a plain name for it, since a connection string does not survive in the address of a read. */
  constructor(
    private readonly session: Session,
    private readonly root: ConnectionString & { path: string },
    private readonly alias: string,
    readonly options: RemoteOptions,
  ) {
    this.fs = this.named(this.isHttp ? [['no_head', 'false']] : []);
    this.fsWithoutHead = this.named(this.isHttp ? [['no_head', 'true']] : []);
  }

  get name(): string {
    return this.root.name;
  }

  get isHttp(): boolean {
    return this.options.type === 'http';
  }

  has(feature: string): boolean {
    return this.backend?.Features[feature] === true;
  }

  /** Logs in once for all callers. A failure that may pass is left for the next of them to try again. */
  reach(): Promise<Backend> {
    this.reaching ??= this.session
      .lookUp((daemon) => daemon.call<Backend>('operations/fsinfo', { fs: this.fs }))
      .then(
        (backend) => {
          this.backend = backend;
          return backend;
        },
        (error) => {
          if (asTransferError(error).kind !== 'fatal') this.reaching = undefined;
          throw error;
        },
      );
    return this.reaching;
  }

  /** Runs one of rclone's operations on a location. */
  async operate<Reply>(operation: string, url: string, parameters = (_fs: string): object => ({})): Promise<Reply> {
    await this.reach();
    const remote = pathOnRemote(url);
    return this.session.lookUp((daemon) =>
      this.onLane((fs) =>
        daemon.call<Reply>(`operations/${operation}`, { fs, remote, _group: 'lookups', ...parameters(fs) }),
      ),
    );
  }

  /** For a remote that is written to. */
  spreadOverLanes(): void {
    // rclone tells names apart by their options, and a millisecond more of this one does nothing else.
    if (this.options.type !== 'sftp' || this.options.idle_timeout) return;
    this.lanes = new Lanes(this.fs, async (serial) => {
      const fs = this.named([['idle_timeout', `${USUAL_IDLE_MS + serial}ms`]]);
      await this.session.daemon.call('operations/stat', { fs, remote: ABSENT_NAME, opt: { filesOnly: true } });
      return fs;
    });
  }

  /** Gives a call the name to use for the remote. */
  onLane<T>(use: (fs: string) => Promise<T>): Promise<T> {
    return this.lanes ? this.lanes.run(use) : outwaitingFolderLock(() => use(this.fs));
  }

  /** Holds a connection for as long as `use` is reading. */
  read<T>(
    url: string,
    range: ByteRange | undefined,
    use: (body: IncomingMessage) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const bytes = range && `bytes=${range.offset}-${range.offset + range.length - 1}`;
    return this.session.connection(async () =>
      use(await this.session.daemon.read(`${this.alias}:`, pathOnRemote(url), bytes, signal)),
    );
  }

  private named(more: ConnectionString['options']): string {
    return spell({ ...this.root, options: [...this.root.options, ...more] }) + this.root.path;
  }
}

/** With no slash at either end. */
export const pathOnRemote = (url: string): string => pathOf(url).replace(/^\/|\/$/g, '');
