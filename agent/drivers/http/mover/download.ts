import type { ByteRange, Piece, Watcher } from '../../driver.js';
import { asTransferError, TransferError } from '../../transfer-error.js';
import { holdsExactly, type Reply } from '../protocol/reply.js';
import { Request, type Route } from '../protocol/request.js';
import { measure } from '../source/stat.js';
import type { Body, Divisible } from '../wire/exchange.js';
import { fileBody } from './file-body.js';
import { split } from './split.js';

export interface DownloadContext {
  route: Route;
  lookups: Route;
  /** A file is reported as large only once, in case looking it up does not reveal its size. */
  reportedLarge: Set<string>;
}

export interface DownloadEvents {
  /** Once: every request is on a connection, or never will be. */
  started(): void;
  progress(bytes: number): void;
  finished(download: Download, report: (watcher: Watcher) => void): void;
}

const LARGE_BYTES = 16 * 2 ** 20;
const REFUSAL_PAUSE_SECONDS = 0.1;

/** One piece, fetched in one or more parts that must all come from the same version of the file. */
export class Download implements Divisible {
  readonly file: string | null;
  over = false;
  /** The unfinished parts, each with the bytes counted for it. */
  readonly #parts = new Map<Request, number>();
  readonly #unsent = new Set<Request>();
  #started = false;
  #divided = false;
  #truncate: boolean;
  /** As planned, or else as the first reply told. */
  #size: number | null;
  #version: string | null;

  constructor(
    private readonly piece: Piece,
    private readonly context: DownloadContext,
    private readonly events: DownloadEvents,
  ) {
    this.file = piece.range && piece.source;
    this.#truncate = piece.range === null;
    this.#size = piece.size;
    this.#version = piece.version;
  }

  divide(p: number): Request[] {
    const { range, size } = this.piece;
    const splits = range !== null || this.context.route.site.servesRanges;
    const parts = split(range ?? { offset: 0, length: size ?? 0 }, splits ? p : 1);
    this.#divided = parts.length > 1;
    return (this.#divided ? parts : [range]).map((part) => this.#request(part));
  }

  cancel(): void {
    this.over = true;
    this.#cancelParts();
  }

  #request(range: ByteRange | null): Request {
    const order = {
      url: this.piece.source,
      range,
      partOf: range && this,
      expectedBytes: range?.length ?? this.#size ?? 0,
    };
    const request: Request = new Request(this.context.route, order, {
      sent: () => {
        this.#unsent.delete(request);
        if (this.#unsent.size === 0) this.#noteStarted();
      },
      reply: (reply) => this.#receive(request, range, reply),
      folder: () => this.#fail(new TransferError('permanent', 'it is a folder: end its URL with a slash')),
      fail: (error) => this.#fail(error),
    });
    this.#parts.set(request, 0);
    this.#unsent.add(request);
    return request;
  }

  #receive(request: Request, range: ByteRange | null, reply: Reply): Body | null {
    this.#requireSameFile(reply);
    const honoured = range ? holdsExactly(reply, range) : reply.status !== 206 || reply.range?.length === reply.size;
    if (!honoured && this.piece.range)
      throw new TransferError('unsupported', `${reply.url.host} does not serve parts of this file`);
    if (this.#divided && (!honoured || reply.version === null)) {
      this.#startOverAsOneStream();
      return null;
    }
    if (!honoured) throw new TransferError('transient', `${reply.url.host} sent a part in place of the whole file`);
    this.#refuseIfLarge(reply);

    const length = range?.length ?? this.#size;
    const truncate = this.#truncate || range === null;
    const place = { target: this.piece.target, truncate, offset: range?.offset ?? 0, length };
    this.#truncate = false;
    this.events.progress(0);
    if (this.over) return null;
    return fileBody(
      place,
      (written) => this.#count(request, written),
      (bytes) => this.#endPart(request, reply, length, bytes),
    );
  }

  /** A part that is sent again writes some bytes twice, but they count once. */
  #count(request: Request, written: number): void {
    const counted = this.#parts.get(request) ?? 0;
    if (written > counted) this.#parts.set(request, written);
    this.events.progress(Math.max(0, written - counted));
  }

  #requireSameFile({ size, version }: Reply): void {
    if (this.#version !== null && version !== this.#version)
      throw new TransferError('changed', 'the file changed on the server');
    if (this.#size !== null && size !== null && size !== this.#size)
      throw new TransferError('changed', `the file changed on the server, from ${this.#size} to ${size} bytes`);
    this.#version = version;
    this.#size ??= size;
  }

  #refuseIfLarge({ size, version, header }: Reply): void {
    const { piece, context } = this;
    if (piece.size !== null || piece.range || size === null || size < LARGE_BYTES) return;
    if (version === null || header('accept-ranges') !== 'bytes' || context.reportedLarge.has(piece.source)) return;
    context.reportedLarge.add(piece.source);
    throw new TransferError('large', 'the file is large enough to move in parts');
  }

  #startOverAsOneStream(): void {
    const { site, lane } = this.context.route;
    site.servesRanges = false;
    this.#cancelParts();
    this.#divided = false;
    lane.prepend(this.#request(this.piece.range));
  }

  #endPart(request: Request, reply: Reply, length: number | null, bytes: number): void {
    if (length !== null && bytes < length) throw cutShort(bytes, length);
    this.#parts.delete(request);
    if (this.#parts.size > 0) return;
    if (length === null) this.#size = bytes;
    // A gzip stream marks its own end.
    if (length !== null || reply.framed || reply.coding === 'gzip') this.#succeed();
    else this.#confirmLength(bytes).catch((error) => this.#fail(asTransferError(error)));
  }

  async #confirmLength(bytes: number): Promise<void> {
    const { size, version } = await measure(this.context.lookups, this.piece.source);
    if (size !== null && size !== bytes)
      throw version === this.#version && bytes < size
        ? cutShort(bytes, size)
        : new TransferError('changed', 'the file changed on the server');
    this.#succeed();
  }

  #succeed(): void {
    this.#finish((watcher) => watcher.moved(this.piece, { size: this.#size, version: this.#version }));
  }

  #fail(error: TransferError): void {
    // The requests behind this one would be refused too, before the copy loop could lower the setting.
    if (error.kind === 'refused') this.context.route.lane.hold(error.retryAfterSeconds ?? REFUSAL_PAUSE_SECONDS);
    this.#finish((watcher) => watcher.failed(this.piece, error));
  }

  #finish(report: (watcher: Watcher) => void): void {
    if (this.over) return;
    this.cancel();
    this.#noteStarted();
    this.events.finished(this, report);
  }

  #noteStarted(): void {
    if (this.#started) return;
    this.#started = true;
    this.events.started();
  }

  #cancelParts(): void {
    for (const part of this.#parts.keys()) part.cancel();
    this.#parts.clear();
    this.#unsent.clear();
  }
}

const cutShort = (bytes: number, length: number): TransferError =>
  new TransferError('transient', `the reply was cut short, at ${bytes} of ${length} bytes`);
