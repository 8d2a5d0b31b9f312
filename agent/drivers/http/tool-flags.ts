import { readFile } from 'node:fs/promises';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { parseArgs } from 'node:util';
import { InputError } from '../../../logs/input-error.js';
import { basicAuthorization } from './wire/basic-authorization.js';

export interface ToolFlags {
  /** By lower-case name. */
  headers: Record<string, string>;
  /** The PEM text of `--cacert`. */
  authorities: string | null;
}

const OPTIONS = {
  header: { type: 'string', short: 'H', multiple: true },
  user: { type: 'string', short: 'u' },
  'bearer-token-file': { type: 'string' },
  cacert: { type: 'string' },
} as const;

const RESERVED_HEADERS = new Set([
  'accept-encoding',
  'connection',
  'content-length',
  'expect',
  'if-range',
  'keep-alive',
  'range',
  'transfer-encoding',
  'upgrade',
]);

/** Reads curl-like flags. Any word may be a misplaced secret, so no message repeats one. */
export async function readToolFlags(flags: readonly string[]): Promise<ToolFlags> {
  const { header = [], user, 'bearer-token-file': tokenFile, cacert } = parse(flags);
  const headers = new Map<string, string>();
  for (const [name, value] of header.map(parseHeader)) {
    const earlier = headers.get(name);
    headers.set(name, earlier ? `${earlier}${name === 'cookie' ? ';' : ','} ${value}` : value);
  }
  if ([user, tokenFile, headers.get('authorization')].filter((given) => given !== undefined).length > 1)
    throw new InputError('Expected only one of --user, --bearer-token-file and an Authorization header');
  if (user !== undefined) {
    if (!user.includes(':')) throw new InputError('Expected NAME:PASSWORD after --user, but got no colon');
    headers.set('authorization', basicAuthorization(user));
  }
  if (tokenFile !== undefined) headers.set('authorization', `Bearer ${await readToken(tokenFile)}`);
  return {
    headers: Object.fromEntries(headers),
    authorities: cacert === undefined ? null : await readAuthorities(cacert),
  };
}

function parse(flags: readonly string[]) {
  try {
    return parseArgs({ args: [...flags], options: OPTIONS }).values;
  } catch {
    throw new InputError(
      'After --, the http tool takes only -H/--header, -u/--user, --bearer-token-file and --cacert, each with one value',
    );
  }
}

function parseHeader(text: string): [name: string, value: string] {
  const colon = text.indexOf(':');
  const name = text.slice(0, Math.max(colon, 0)).toLowerCase();
  const value = text.slice(colon + 1).trim();
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  } catch {
    throw new InputError("Expected 'Name: value' on one line after --header");
  }
  if (RESERVED_HEADERS.has(name)) throw new InputError(`--header cannot set ${name}, which the http tool manages`);
  return [name, value];
}

async function readToken(path: string): Promise<string> {
  const token = (await readFlagFile('--bearer-token-file', path)).trim();
  if (!/^[!-~]+$/.test(token)) throw new InputError('Expected one token in the file given to --bearer-token-file');
  return token;
}

async function readAuthorities(path: string): Promise<string> {
  const text = await readFlagFile('--cacert', path);
  if (!text.includes('CERTIFICATE-----'))
    throw new InputError('Expected PEM certificates in the file given to --cacert');
  return text;
}

async function readFlagFile(flag: string, path: string): Promise<string> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    throw new InputError(`Cannot read the file given to ${flag} (${(error as NodeJS.ErrnoException).code})`);
  }
}
