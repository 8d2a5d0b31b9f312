import { isUtf8 } from 'node:buffer';
import type { Entry } from '../../driver.js';
import { TransferError } from '../../transfer-error.js';
import { readLinks } from './page-links.js';

const INDEX_HEADING = /^\s*(Index of|Directory listing for) \//i;
const SIZE_AFTER_TIME = /\d:\d\d(?::\d\d)?\s+(\d+(?:\.\d+)?) ?([KMGTP]?)(?:i?B)?(?:\s|$)/i;

interface Child {
  url: string;
  folder: boolean;
  /** Whether some link shows its name, as listings do and prose does not. */
  named: boolean;
  roughSize?: number;
}

/**
 * The direct children on an index page, or null if the page is not an index. Names come from the links' targets, since
 * servers shorten and decorate the text.
 *
 * A page without the heading of a known server counts only if it looks like a listing and nothing else: it has children,
 * shows each under its own name, and links to nothing deeper, which would be missed.
 */
export function parseIndex(chunks: readonly Buffer[], page: URL): Entry[] | null {
  const folder = page.pathname.split('/').slice(0, -1).map(bytesOf);
  const children = new Map<string, Child>();
  let linksDeeper = false;
  const headings = readLinks(chunks, ({ href, text, after }) => {
    const url = resolve(href, page);
    const [bytes, ...deeper] = url ? segmentsBelow(folder, url) : [];
    if (!url || !bytes) return;
    if (deeper.length > 0) {
      linksDeeper = true;
      return;
    }
    const child = children.get(bytes) ?? { url: url.href, folder: url.pathname.endsWith('/'), named: false };
    if (!url.search && child.url.includes('?')) child.url = url.href;
    child.named ||= showsName(text, nameFrom(bytes));
    child.roughSize ??= sizeIn(after);
    children.set(bytes, child);
  });
  const known = headings.some((heading) => INDEX_HEADING.test(heading));
  if (!known && (children.size === 0 || linksDeeper || [...children.values()].some(({ named }) => !named))) return null;
  return Array.from(children, ([bytes, child]) => toEntry(bytes, child));
}

function resolve(href: string, page: URL): URL | null {
  if (href.startsWith('#') || href.startsWith('?') || !URL.canParse(href, page.href)) return null;
  const url = new URL(href, page);
  if (url.origin !== page.origin || url.protocol !== page.protocol) return null;
  if (href.includes('#')) url.hash = '';
  if (url.username !== page.username || url.password !== page.password)
    Object.assign(url, { username: page.username, password: page.password });
  return url;
}

function segmentsBelow(folder: readonly string[], url: URL): string[] {
  const segments = url.pathname.replace(/\/$/, '').split('/').map(bytesOf);
  return folder.every((segment, depth) => segment === segments[depth]) ? segments.slice(folder.length) : [];
}

/** One character per byte, so that names compare alike however they are escaped, and whatever their encoding. */
const bytesOf = (segment: string): string =>
  segment.includes('%')
    ? segment.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    : segment;

const isAscii = (bytes: string): boolean => !/[\x80-\xff]/.test(bytes);

const nameFrom = (bytes: string): string => (isAscii(bytes) ? bytes : Buffer.from(bytes, 'latin1').toString());

function showsName(text: string, name: string): boolean {
  if (text === name) return true;
  const shown = text.trim();
  const [, beginning] = /^(.+?)(?:\.\.>|\.\.\.|…)$/s.exec(shown) ?? [];
  if (beginning && name.startsWith(beginning)) return true;
  return shown === name.trim() || shown.replace(/^\.?\/|[/@]$/g, '').trim() === name.trim();
}

function sizeIn(text: string): number | undefined {
  const [, number, unit = ''] = SIZE_AFTER_TIME.exec(text) ?? [];
  if (number === undefined) return undefined;
  return Math.round(Number(number) * 1024 ** (unit ? 'KMGTP'.indexOf(unit.toUpperCase()) + 1 : 0));
}

function toEntry(bytes: string, { url, folder, roughSize }: Child): Entry {
  const name = nameFrom(bytes);
  if (!isAscii(bytes) && !isUtf8(Buffer.from(bytes, 'latin1')))
    return { name, url, error: new TransferError('permanent', 'the name is not valid UTF-8') };
  const stat = { kind: folder ? 'folder' : 'file', size: null, version: null, ranges: false } as const;
  return { name, url, stat, roughSize: folder ? undefined : roughSize };
}
