import { hostname } from 'node:os';
import { posix, resolve } from 'node:path';
import { unescape as decodeLeniently } from 'node:querystring';
import { InputError } from '../logs/input-error.js';
import {
  type ConnectionString,
  endpointNameOf,
  parseRemotePath,
  spell,
  withoutSecrets,
} from './drivers/rclone/connection-string.js';
import { redact } from './secrets.js';

const URL_PARTS = /^([a-z][a-z0-9+.-]*):\/\/([^/]*)(.*)$/is;
/** Only a transfer service reads these. They reach it as typed, as `//` and `?SFN=` mean something in them. */
const GRID_SCHEME = /^(davs?|x?roots?|srm|s3s?|gclouds?|swifts?|cs3s?|mock)$/;

/** Stands for rclone's `remote:path` inside a copy. Users never type or see it. */
export const REMOTE_SCHEME = 'rclone';

export const isUrl = (text: string): boolean => URL_PARTS.test(text);

/**
 * Turns what a user typed into the one spelling used inside a copy: a percent-encoded URL, `file://` for a local path.
 * Outside HTTP there are no queries or fragments, so `?` and `#` are part of the name.
 */
export function toLocation(text: string): string {
  if (text === '' || text.includes('\0'))
    throw new InputError('Expected a URL or a path, but got an empty or binary one');
  const [, typedScheme, authority = '', path = ''] = URL_PARTS.exec(text) ?? [];
  if (!typedScheme) return remoteLocation(text) ?? `file://${encodePath(resolveKeepingSlash(text))}`;
  const scheme = typedScheme.toLowerCase();
  const invalid = (expected: string): InputError => new InputError(`Expected ${expected}, but got ${redact(text)}`);
  if (scheme === REMOTE_SCHEME) throw new InputError('Expected remote:path, but got an rclone:// URL');
  if (scheme === 'file') {
    if (authority !== '' && authority !== 'localhost') throw invalid('file:/// and an absolute path');
  } else if (!URL.canParse(`${scheme}://${authority}`) || authority === '') {
    throw invalid('a URL with a valid host and port');
  }
  if (scheme === 'http' || scheme === 'https') return new URL(text).href.replace(/#.*/s, '');
  if (GRID_SCHEME.test(scheme))
    return `${scheme}://${authority}${(path || '/').replace(/[^!-~]+/g, encodeURIComponent)}`;
  return `${scheme}://${scheme === 'file' ? '' : authority}${encodePath(posix.normalize(decodeLeniently(path) || '/'))}`;
}

export const schemeOf = (url: string): string => url.slice(0, url.indexOf(':'));

/** Scheme, credentials, host and port. */
export function originOf(url: string): string {
  const pathStart = url.indexOf('/', url.indexOf('//') + 2);
  return pathStart < 0 ? url : url.slice(0, pathStart);
}

/** The decoded path. */
export const pathOf = (url: string): string => decodeLeniently(withoutQuery(url).slice(originOf(url).length));

export const isFolder = (url: string): boolean => withoutQuery(url).endsWith('/');

export const asFolder = (url: string): string =>
  isFolder(url) ? url : `${withoutQuery(url)}/${url.slice(withoutQuery(url).length)}`;

export function parentOf(url: string): string {
  const bare = withoutQuery(url);
  return bare.slice(0, Math.max(bare.lastIndexOf('/', bare.length - 2), originOf(url).length) + 1);
}

/** The folder, its parent, and so on up to the root. */
export function withAncestors(folder: string): string[] {
  const parent = parentOf(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}

/** The last part of the path, decoded. */
export const nameOf = (url: string): string =>
  decodeLeniently(withoutQuery(url).slice(parentOf(url).length).replace(/\/$/, ''));

export const childOf = (folder: string, name: string): string => folder + encodeName(name);

/** The name under which logs and knowledge know the machine behind a location. */
export function endpointOf(url: string): string {
  if (schemeOf(url) === REMOTE_SCHEME) return endpointNameOf(remoteOf(url)).toLowerCase();
  return (schemeOf(url) === 'file' ? hostname() : new URL(originOf(url)).hostname).toLowerCase();
}

/** The remote behind a location of REMOTE_SCHEME. `path` is what the location's own path starts from. */
export function remoteOf(url: string): ConnectionString & { path: string } {
  const remote = parseRemotePath(decodeLeniently(/\/\/([^@/]*)/.exec(url)?.[1] ?? ''));
  if (!remote) throw new Error(`${withoutCredentials(url)} names no remote`);
  return remote;
}

export const withoutCredentials = (url: string): string => url.replace(/^([^/]*\/\/)[^/]*@/, '$1');

/** For people: a plain path or a decoded URL, with no credentials and no query. */
export function displayed(url: string): string {
  const origin = originOf(withoutCredentials(url));
  if (schemeOf(url) !== REMOTE_SCHEME) return (schemeOf(url) === 'file' ? '' : origin) + pathOf(url);
  return decodeLeniently(origin.slice(`${REMOTE_SCHEME}://`.length)) + pathOf(url).slice(1);
}

/**
 * The whole connection string takes the place of a URL's credentials, and its public part that of the host, so that
 * what keeps passwords out of journals keeps it out too. On SFTP, `remote:a` and `remote:/a` are different places.
 */
function remoteLocation(text: string): string | null {
  const remote = parseRemotePath(text);
  if (!remote) return null;
  const normal = posix.normalize(remote.path.replace(/(^|\/)(\.{1,2})$/, '$1$2/')).replace(/^\.\/?$/, '');
  const root = /^(\/|(\.\.\/)*)/.exec(normal)?.[0] ?? '';
  const [whole, shown] = [remote, withoutSecrets(remote)].map((each) => encodeName(spell(each) + root));
  return `${REMOTE_SCHEME}://${whole === shown ? '' : `${whole}@`}${shown}/${encodePath(normal.slice(root.length))}`;
}

function withoutQuery(url: string): string {
  const query = url.indexOf('?', originOf(url).length);
  return query < 0 || url.startsWith('srm:') ? url : url.slice(0, query);
}

function resolveKeepingSlash(path: string): string {
  const absolute = resolve(path);
  return /(^|\/)\.{0,2}$/.test(path) && absolute !== '/' ? `${absolute}/` : absolute;
}

export const encodePath = (path: string): string => path.split('/').map(encodeName).join('/');

// globus-url-copy reads a bare * as a wildcard, and encodeURIComponent leaves it and a few others alone.
const encodeName = (name: string): string =>
  encodeURIComponent(name).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
