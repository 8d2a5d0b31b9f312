import type { Readable } from 'node:stream';
import Denque from 'denque';
import { asTransferError, TransferError } from '../../transfer-error.js';

// The server drops a connection on which a few thousand commands are waiting.
const WINDOW = 768;
const SLOWEST_READ_BYTES_PER_SECOND = 5e6;
const LONGEST_READ_SECONDS = 6 * 3600;

export interface Reply {
  code: number;
  lines: string[];
  /** The lines between the first and the last, after those of any preliminary replies: a long listing comes in several. */
  body: string[];
}

/** A byte stream to a server: a socket, ssh, or either inside a security layer. */
export interface Wire {
  incoming: Readable;
  write(text: string): void;
  destroy(): void;
}

interface Awaited {
  command: string;
  resolve(reply: Reply): void;
  reject(error: TransferError): void;
}

/** An FTP control connection that sends commands without waiting, so hundreds of them take one round trip. */
export class Connection {
  /** Why the connection is no longer usable. */
  failure: TransferError | undefined;
  /** Oldest first. Only the first WINDOW of them have been sent. */
  private readonly awaited = new Denque<Awaited>();
  private partLine = '';
  private lines: string[] = [];
  private bodies: string[][] = [];
  private silence: NodeJS.Timeout | undefined;

  constructor(
    private readonly wire: Wire,
    private readonly stallSeconds: number,
  ) {
    wire.incoming.setEncoding('utf8');
    wire.incoming.on('data', this.receive).on('error', this.fail).on('close', this.closed);
  }

  send(command: string): Promise<Reply> {
    const reply = this.nextReply(command);
    if (this.awaited.length <= WINDOW) this.transmit(command);
    return reply;
  }

  /** Without a command, this is how to get the greeting. */
  nextReply(command = ''): Promise<Reply> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      if (this.awaited.push({ command, resolve, reject }) === 1) this.watchForSilence();
    });
  }

  /** Stops reading, so that a security layer can take the wire over. */
  detach(): void {
    this.wire.incoming.off('data', this.receive).off('close', this.closed);
  }

  readonly fail = (cause: unknown): void => {
    this.failure ??= asTransferError(cause);
    clearTimeout(this.silence);
    for (const { reject } of this.awaited.toArray()) reject(this.failure);
    this.awaited.clear();
    this.wire.destroy();
  };

  private readonly closed = (): void => this.fail(new TransferError('transient', 'the server closed the connection'));

  private readonly receive = (text: string): void => {
    // Only CR LF ends a line: a bare LF can be part of a file's name.
    const lines = (this.partLine + text).split('\r\n');
    this.partLine = lines.pop() ?? '';
    for (const line of lines) this.readLine(line);
    this.watchForSilence();
  };

  private readLine(line: string): void {
    this.lines.push(line);
    const code = this.lines[0]?.slice(0, 3) ?? '';
    if (!line.startsWith(`${code} `)) return;
    const { lines } = this;
    this.lines = [];
    this.bodies.push(lines.slice(1, -1));
    if (!/^[1-6]\d\d$/.test(code)) this.fail(new TransferError('fatal', 'the server does not speak FTP'));
    else if (!code.startsWith('1')) this.answer({ code: Number(code), lines, body: this.bodies.splice(0).flat() });
  }

  private answer(reply: Reply): void {
    this.awaited.shift()?.resolve(reply);
    const held = this.awaited.peekAt(WINDOW - 1);
    if (held) this.transmit(held.command);
  }

  private transmit(command: string): void {
    if (!this.failure) this.wire.write(`${command}\r\n`);
  }

  private watchForSilence(): void {
    clearTimeout(this.silence);
    const oldest = this.awaited.peekFront();
    if (!oldest) return;
    const seconds = Math.ceil(this.stallSeconds + readingSeconds(oldest.command));
    this.silence = setTimeout(
      () => this.fail(new TransferError('transient', `the server was silent for ${seconds} s`)),
      seconds * 1000,
    );
  }
}

/** A server is rightly silent while it reads a file for a checksum. A length of -1 is the whole file. */
function readingSeconds(command: string): number {
  const length = Number(/^CKSM \S+ \d+ (-?\d+)/.exec(command)?.[1] ?? 0);
  return Math.min(length < 0 ? Infinity : length / SLOWEST_READ_BYTES_PER_SECOND, LONGEST_READ_SECONDS);
}
