import { TransferError } from '../../transfer-error.js';
import type { Credentials } from '../tool-flags.js';
import type { Connection, Reply } from './connection.js';
import { logIn } from './log-in.js';

/** A control connection that logs in when first needed, and again after it is lost. */
export class ControlSession {
  /** The quickest answer so far. */
  rttMs: number | null = null;
  private connection: Promise<Connection> | undefined;
  private readonly closing = new AbortController();

  constructor(
    private readonly server: URL,
    private readonly credentials: Credentials,
    private readonly stallSeconds: number,
  ) {}

  /** Sends the commands back to back, with no other caller's in between. */
  async send(...commands: string[]): Promise<Reply[]> {
    const connection = await this.connected();
    const sent = performance.now();
    const replies = await Promise.all(commands.map((command) => connection.send(command)));
    this.rttMs = Math.min(this.rttMs ?? Number.POSITIVE_INFINITY, performance.now() - sent);
    return replies;
  }

  /** Starts logging in. A failure shows when the session is first used. */
  warmUp(): void {
    this.connected().catch(() => {});
  }

  close(): void {
    this.closing.abort(new TransferError('fatal', 'the connection was closed'));
  }

  private async connected(): Promise<Connection> {
    const { signal } = this.closing;
    signal.throwIfAborted();
    this.connection ??= logIn(this.server, this.credentials, this.stallSeconds, signal);
    const attempt = this.connection;
    const forget = (): void => {
      if (this.connection === attempt) this.connection = undefined;
    };
    const connection = await attempt.catch((error) => {
      forget();
      throw error;
    });
    if (!connection.failure) return connection;
    forget();
    return this.connected();
  }
}
