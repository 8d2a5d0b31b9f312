import type { ByteRange } from '../../driver.js';
import type { Head } from '../wire/exchange.js';
import { type Coding, codingOf } from './content-coding.js';

/** What the head of a successful reply says about the file. */
export interface Reply extends Head {
  /** After redirects. */
  url: URL;
  /** Of the whole file, if the head tells. */
  size: number | null;
  version: string | null;
  /** The bytes of the file that a partial reply holds, if it says so credibly. */
  range: ByteRange | null;
  /** How the body differs from the file's bytes. Receivers get it decoded. */
  coding: Coding | null;
}

export function readReply(head: Head, url: URL, asked: URL): Reply {
  const partial = head.status === 206 ? contentRangeOf(head) : null;
  const coding = codingOf(head, [asked.pathname, url.pathname], partial?.range ?? null);
  const size = head.status === 206 ? (partial?.size ?? null) : head.length;
  return {
    // Spelled out, because extending a spread object is slow enough to show in a copy of tiny files.
    status: head.status,
    header: head.header,
    length: head.length,
    framed: head.framed,
    url,
    size: coding ? null : size,
    version: versionOf(head),
    range: coding ? null : (partial?.range ?? null),
    coding,
  };
}

export const holdsExactly = ({ range }: Reply, wanted: ByteRange): boolean =>
  range?.offset === wanted.offset && range.length === wanted.length;

function contentRangeOf(head: Head): { range: ByteRange; size: number | null } | null {
  const [, first, last, total] = /^bytes[ =](\d+)-(\d+)\/(\d+|\*)$/i.exec(head.header('content-range') ?? '') ?? [];
  if (total === undefined) return null;
  const range = { offset: Number(first), length: Number(last) - Number(first) + 1 };
  return { range, size: total === '*' ? null : Number(total) };
}

function versionOf(head: Head): string | null {
  // For the same bytes, nginx weakens the tag when it compresses, and Apache adds a suffix or weakens a fresh file's.
  const tag = head.header('etag')?.replace(/^W\/|-(gzip|br)(?="$)/g, '');
  return tag || head.header('last-modified') || null;
}
