import type { Setting } from '../../logs/record.js';
import type { TransferError } from './transfer-error.js';

/**
 * One transfer tool between one source and one destination endpoint. A driver only looks and moves: staging,
 * verification, retries and resuming belong to the copy loop, so every driver keeps the same promises.
 *
 * Locations are percent-encoded URLs, `file://` for local ones, and a folder's ends in a slash.
 * Methods reject with a TransferError.
 */
export interface Driver {
  capabilities: Capabilities;
  source: Source;
  destination: Destination;
  /** Each size class of a copy has a mover of its own. */
  createMover(): Mover;
  /** The round-trip time of the path, if the driver has seen it. */
  rttMs(): number | null;
  /** Drops every connection, so that calls under way reject. */
  close(): Promise<void>;
}

/**
 * A driver for a service that takes files over. The service queues them, makes their folders, writes each whole under
 * its own name, checks it, and goes on when we exit. The destination may be out of our reach, so nothing looks at it.
 */
export interface ServiceDriver extends Omit<Driver, 'destination'> {
  service: Service;
}

export type AnyDriver = Driver | ServiceDriver;

export interface Service extends Pick<Destination, 'objectionTo'> {
  /** Cancels the work that these tickets stand for, and no other. It works after `close` too. */
  recall(tickets: readonly string[]): Promise<void>;
}

export interface DriverOptions {
  /** Any URL on the source endpoint, and any on the destination. */
  source: string;
  destination: string;
  /** What the user wrote after `--`. */
  toolFlags: readonly string[];
  /** How long to wait for a silent server. */
  stallSeconds: number;
  /** The user's cap on connections open at once, those for looking at files included. */
  maxConnections: number;
  /** The same for files in flight. */
  maxFiles: number;
  /** The user's cap on the rate. A continuous driver keeps to it; the copy loop times the batches of any other. */
  allowance?: Allowance;
  /** For a service: where it is, and whether it is to compare checksums. */
  serviceUrl?: string;
  byChecksum?: boolean;
  /** The home that logs the copy. A service's jobs are marked with it, lest its history be ingested there again. */
  home?: string;
  warn?(message: string): void;
}

export interface Allowance {
  /** It can change at any time. Zero is a pause. */
  readonly bytesPerSecond: number;
  /** Counts bytes. A promise means that no more may move until it resolves, which it also does on `signal`. */
  spend(bytes: number, signal?: AbortSignal): Promise<void> | undefined;
}

export interface Capabilities {
  /** The knobs that have an effect. */
  knobs: readonly (keyof Setting)[];
  /**
   * True when a mover keeps its channels from batch to batch and counts bytes as they arrive. A new batch then queues
   * behind the last, and its setting takes over at once. Otherwise each batch is a process, whose streams add to those
   * of any batch still running.
   */
  continuous: boolean;
  /** What a change of setting costs. */
  restartRoundTrips: number;
  /** True when the source answers `stat` and `checksum` for much less than the cost of sending the file. */
  cheapChecks: boolean;
}

export interface Source {
  stat(url: string): Promise<Stat>;
  /** One level of a folder. The copy loop does the walking, and distrusts the names. */
  list(folder: string): Promise<Entry[]>;
  /** MD5, in lower-case hexadecimal. */
  checksum(url: string, range?: ByteRange): Promise<string>;
}

export interface Destination extends Omit<Source, 'list'> {
  /** Makes a folder and its parents. */
  makeFolder(folder: string): Promise<void>;
  /** Replaces `to` in one step. `mode` is that of the file replaced: as with cp, a private file stays private. */
  rename(from: string, to: string, mode?: number): Promise<void>;
  /** Removes a file, or an empty folder. One that is absent is no error. */
  remove(url: string): Promise<void>;
  /** Forces a file's data, or a folder's names, to disk, where that is in our hands. */
  flush(url: string): Promise<void>;
  /** Why a file cannot be stored under this name, or null if it can. */
  objectionTo(url: string): string | null;
}

export interface Stat {
  kind: 'file' | 'folder' | 'other';
  /** Exact, or null when only moving the file will tell. */
  size: number | null;
  /** Changes when the content does. Null when the source does not say. */
  version: string | null;
  /** Whether parts of the file can be read on their own. */
  ranges: boolean;
  /** The same for every name of one file or folder on an endpoint, so that loops and self-copies show. */
  identity?: string;
  /** Permission bits. */
  mode?: number;
}

export type Entry = { name: string; url: string } & ({ stat: Stat; roughSize?: number } | { error: TransferError });

export interface ByteRange {
  offset: number;
  length: number;
}

/** A stream is over with a smaller part before it has repaid its request. */
export const MIN_PART_BYTES = 2 ** 18;

/** A file, or a part of one, to move. */
export interface Piece {
  source: string;
  /** Its folder exists. A whole file replaces what is there; a range is written in place and spares the rest. */
  target: string;
  /** Of the whole file, as last seen. */
  size: number | null;
  version: string | null;
  /** Null for the whole file. */
  range: ByteRange | null;
  /** For a service: what the list said of the file, and the ticket under which it may have the file already. */
  declared?: Declared;
  ticket?: string;
}

/** What a list says of a file beyond its two locations. Only a service can honour it. */
export interface Declared {
  size: number | null;
  /** As `ALGORITHM:value`. */
  checksum: string | null;
  /** Other places that hold the same file. */
  replicas: readonly string[];
  /** In the service's own terms. Those for the job are one object, shared by the whole list. */
  fileOptions: Readonly<Record<string, unknown>>;
  jobOptions: Readonly<Record<string, unknown>>;
}

export interface Mover {
  /**
   * Moves a batch, and settles once nothing more will be written for it, even when aborted. It never retries.
   * It rejects for a failure that it cannot pin on a piece; pieces not reported by then are in an unknown state.
   * A service's mover leaves the work running when it is aborted or rejects; the tickets lead back to it.
   */
  move(batch: Batch, watcher: Watcher): Promise<void>;
}

export interface Batch {
  pieces: readonly Piece[];
  setting: Setting;
  signal: AbortSignal;
}

export interface Watcher {
  /** More bytes have arrived. Zero is a sign of life. */
  progress(bytes: number): void;
  /** Every piece has been started, so channels will soon fall idle. */
  draining(): void;
  /** All of a piece is written. `seen` is the whole file's size and version, if the transfer itself told them. */
  moved(piece: Piece, seen?: Pick<Stat, 'size' | 'version'>): void;
  /** Nothing more will be written for this piece. */
  failed(piece: Piece, error: TransferError): void;
  /** A service is about to be given these pieces. The ticket is on disk when this returns; if it throws, hold back. */
  handingOver?(pieces: readonly Piece[], ticket: string): void;
  /** From a service, in place of `progress` with bytes: what a finished file cost. */
  timed?(timing: Timing): void;
}

export interface Timing {
  bytes: number;
  /** The setting that it was handed over at. Null if its time says nothing about any. */
  setting: Setting | null;
  /** When it began to move, in milliseconds since 1970. */
  start: number;
  /** Time spent moving, never time spent queued. Files that move together share each second between them. */
  seconds: number;
}
