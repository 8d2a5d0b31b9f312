import { unescape as decodeLeniently } from 'node:querystring';
import type { ByteRange } from '../../driver.js';
import { asTransferError, TransferError } from '../../transfer-error.js';
import type { Body, Exchange, Head } from '../wire/exchange.js';
import type { Lane } from '../wire/lane.js';
import { statusError } from '../wire/status.js';
import { decoded } from './content-coding.js';
import { type Reply, readReply } from './reply.js';
import type { Site } from './site.js';

export interface Route {
  site: Site;
  lane: Lane;
}

export interface Order {
  url: string;
  method?: 'HEAD';
  range?: ByteRange | null;
  headers?: Record<string, string>;
  /** Set for a range that a mover fetches. It counts towards its file's p, and may skip known redirects. */
  partOf?: object | null;
  expectedBytes?: number;
}

export interface Receiver {
  sent?(): void;
  /** Null if the head is all that is needed. Called again if the request has to be sent again. */
  reply(reply: Reply): Body | null;
  /** The URL redirects to itself plus a slash. Without this method, that redirect is followed like any other. */
  folder?(): void;
  fail(error: TransferError): void;
}

const MAX_REDIRECTS = 10;
const SUCCESSES = new Set([200, 203, 206]);
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
/** How object stores answer a signature that has run out. */
const EXPIRIES = new Set([400, 401, 403, 410]);

/** A request, followed through its redirects to a decoded body or a classified failure. */
export class Request implements Exchange {
  readonly method: 'GET' | 'HEAD';
  readonly file: string | null;
  readonly piece: object | null;
  readonly expectedBytes: number;
  url: URL;
  over = false;
  suspect = false;
  readonly #asked: URL;
  #redirects = 0;
  #startedOver = false;
  #body: Body | null = null;

  constructor(
    private readonly route: Route,
    private readonly order: Order,
    private readonly receiver: Receiver,
  ) {
    this.method = order.method ?? 'GET';
    this.piece = order.partOf ?? null;
    this.file = this.piece && order.url;
    this.expectedBytes = order.expectedBytes ?? 0;
    this.#asked = new URL(order.url);
    this.url = (this.piece && route.site.shortcutTo(order.url)) ?? this.#asked;
  }

  get headers(): Record<string, string> {
    const { range, headers } = this.order;
    const common = this.route.site.headersFor(this.url, this.#asked);
    if (!range && !headers) return common;
    return {
      ...common,
      ...headers,
      ...(range && { range: `bytes=${range.offset}-${range.offset + range.length - 1}` }),
    };
  }

  sent(): void {
    this.receiver.sent?.();
  }

  answered(head: Head): Body | null {
    if (SUCCESSES.has(head.status)) return this.#deliver(head);
    if (REDIRECTS.has(head.status)) this.#follow(head.header('location'));
    else if (this.#mayHaveExpired(head.status)) this.#startOver();
    else throw statusError(this.url.host, head.status, head.header('retry-after'), head.header('date'));
    return null;
  }

  resend(): void {
    this.#body?.abandon?.();
    this.#body = null;
    this.route.lane.prepend(this);
  }

  fail(error: TransferError): void {
    if (this.over) return;
    if (this.#tookShortcut) this.route.site.forgetShortcut(this.order.url);
    this.cancel();
    this.receiver.fail(error);
  }

  /** From now on the receiver hears nothing. */
  cancel(): void {
    this.over = true;
    this.#body?.abandon?.();
    this.route.lane.wake();
  }

  #deliver(head: Head): Body | null {
    const { site } = this.route;
    if (this.url === this.#asked) site.forgetShortcut(this.order.url);
    else if (head.status === 206) site.rememberShortcut(this.order.url, this.url);
    const reply = readReply(head, this.url, this.#asked);
    this.#body = this.receiver.reply(reply);
    if (this.over) this.#body?.abandon?.();
    else if (this.#body && reply.coding)
      this.#body = decoded(reply.coding, this.#body, (error) => this.fail(asTransferError(error)));
    return this.#body;
  }

  #follow(location: string | undefined): void {
    const next = location ? resolveLocation(location, this.url) : null;
    if (!next) throw new TransferError('permanent', `${this.url.host} redirects to something that is not an HTTP URL`);
    if (this.receiver.folder && decodeLeniently(next.pathname) === `${decodeLeniently(this.url.pathname)}/`) {
      this.receiver.folder();
      return;
    }
    if (++this.#redirects > MAX_REDIRECTS)
      throw new TransferError('permanent', `${this.#asked.host} redirects more than ${MAX_REDIRECTS} times`);
    this.#turnTo(next);
  }

  get #tookShortcut(): boolean {
    return this.url !== this.#asked && this.#redirects === 0;
  }

  #mayHaveExpired(status: number): boolean {
    if (this.url === this.#asked || this.#startedOver) return false;
    return EXPIRIES.has(status) || (status === 404 && this.#tookShortcut);
  }

  #startOver(): void {
    this.route.site.forgetShortcut(this.order.url);
    this.#startedOver = true;
    this.#redirects = 0;
    this.#turnTo(this.#asked);
  }

  #turnTo(url: URL): void {
    this.url = url;
    this.suspect = false;
    this.resend();
  }
}

function resolveLocation(location: string, base: URL): URL | null {
  // Headers are read as Latin-1, so bytes that a server left unescaped must be escaped one by one.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = URL.canParse(escaped, base.href) ? new URL(escaped, base) : null;
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url : null;
}
