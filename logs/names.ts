import { RowError } from './row-error.js';

const LONGEST_NAME = 255;
const SCHEME = /^[a-z][a-z0-9+.-]*:\/\//i;
const HOST_AND_PORT = /^(\[[0-9a-f:.]+\]|[^\s:[\]]*)(?::\d*)?$/i;

/** The name to store for an endpoint. A URL, or `user:password@host:port`, is reduced to its host. */
export function endpointName(text: string, column: string): string {
  const typed = text.trim();
  const name = /[:@?]/.test(typed) ? hostIn(typed) : typed;
  if (name === null) throw new RowError(`${column}: expected a name or a URL, but no host could be told from it`);
  if (name === '') throw new RowError(`${column}: expected a name or a URL, but it is empty`);
  return legible(name, column);
}

/** The name to store for a program, or null if there is none. */
export function toolName(text: string): string | null {
  const name = text.trim().toLowerCase();
  if (/:\/\/|@/.test(name)) throw new RowError('tool: expected the name of a program, but got an address');
  return name === '' ? null : legible(name, 'tool');
}

function hostIn(text: string): string | null {
  if (/^file:\//i.test(text)) return 'localhost';
  if (SCHEME.test(text)) return hostOfUrl(text.replace(SCHEME, ''))?.toLowerCase() ?? null;
  if (text.includes('://')) return null;
  const withoutQuery = text.replace(/\?[^@]*=.*/s, '');
  const address = withoutQuery.slice(withoutQuery.lastIndexOf('@') + 1).trim();
  // `host:2811` and scp's `host:/path` lose their tail; a bare IPv6 address has more colons and stays whole.
  return (/^(\[[^\]]*\]|[^:]*):(?:\d+$|\d*\/)/.exec(address)?.[1] ?? address).trim();
}

function hostOfUrl(afterScheme: string): string | null {
  // A password with a bare /, ? or # in it cuts the authority short, which then has no valid port.
  const host = leadingHost(afterScheme);
  return host === null && afterScheme.includes('@') ? leadingHost(afterScheme.replace(/^[^@]*@/, '')) : host;
}

function leadingHost(text: string): string | null {
  const authority = text.replace(/[/?#].*/s, '');
  return HOST_AND_PORT.exec(authority.slice(authority.lastIndexOf('@') + 1))?.[1] ?? null;
}

function legible(name: string, column: string): string {
  if (name.length > LONGEST_NAME) throw new RowError(`${column}: the name is over ${LONGEST_NAME} characters long`);
  if (/[\uFFFD\p{Cs}]/u.test(name)) throw new RowError(`${column}: the name is not UTF-8; save the file as UTF-8`);
  if (/\p{Cc}/u.test(name)) throw new RowError(`${column}: the name holds a control character`);
  return name.normalize();
}
