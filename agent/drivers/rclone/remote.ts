import type { IncomingMessage } from 'node:http';
import { pathOf } from '../../location.js';
import type { ByteRange } from '../driver.js';
import { asTransferError } from '../transfer-error.js';
import { type ConnectionString, spell } from './connection-string.js';
import type { Session } from './session.js';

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
  private reaching: Promise<Backend> | undefined;

  /** `alias` is a plain name for it, since a connection string does not survive in the address of a read. */
  constructor(
    private readonly session: Session,
    private readonly root: ConnectionString & { path: string },
    private readonly alias: string,
    readonly options: RemoteOptions,
  ) {
    const named = (noHead: string): string =>
      spell(this.isHttp ? { ...root, options: [...root.options, ['no_head', noHead]] } : root) + root.path;
    this.fs = named('false');
    this.fsWithoutHead = named('true');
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
  async operate<Reply>(operation: string, url: string, parameters: object = {}): Promise<Reply> {
    await this.reach();
    const call = { fs: this.fs, remote: pathOnRemote(url), _group: 'lookups', ...parameters };
    return this.session.lookUp((daemon) => daemon.call<Reply>(`operations/${operation}`, call));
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
}

/** With no slash at either end. */
export const pathOnRemote = (url: string): string => pathOf(url).replace(/^\/|\/$/g, '');
