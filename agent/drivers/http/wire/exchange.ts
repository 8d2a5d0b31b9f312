import type { TransferError } from '../../transfer-error.js';

/** A request that waits in a lane and then travels on a connection. */
export interface Exchange extends Waiting {
  readonly url: URL;
  readonly method: 'GET' | 'HEAD';
  readonly headers: Record<string, string>;
  /** The same for the parts of one piece, which would gain nothing from queueing behind each other. */
  readonly piece: object | null;
  /** Zero when unknown. */
  readonly expectedBytes: number;
  /** It was next in line on a connection that broke. It goes alone on a new one, where any failure is its own. */
  suspect: boolean;
  sent(): void;
  /** Null discards the body. This and the body's methods may throw, which fails the exchange. */
  answered(head: Head): Body | null;
  /** Its reply did not come, or not all of it, through no proven fault of its own. */
  resend(): void;
  fail(error: TransferError): void;
}

/** Work that becomes exchanges only when its turn comes, so that the newest setting decides how many. */
export interface Divisible extends Waiting {
  divide(p: number): Exchange[];
}

interface Waiting {
  /** The same for all ranges of one file. Null for a request that is the only one for its file. */
  readonly file: string | null;
  /** True once nobody wants a reply. */
  readonly over: boolean;
}

export interface Head {
  status: number;
  header(name: string): string | undefined;
  /** Content-Length. */
  length: number | null;
  /** False when only the closing of the connection ends the body, so that a cut would not show. */
  framed: boolean;
}

export interface Body {
  /** A promise holds back further chunks until it resolves. */
  write(chunk: Buffer): Promise<void> | void;
  end(): void;
  /** Lets go of what it holds, if the body will not end. */
  abandon?(): void;
}
