import { hash } from 'node:crypto';
import { join } from 'node:path';
import { resolveHome } from '../../logs/home.js';
import { InputError } from '../../logs/input-error.js';
import { redact } from '../secrets.js';
import { readToken } from './token.js';

export interface ServerOptions {
  home?: string;
  server: string;
  tokenFile?: string;
  signal?: AbortSignal;
}

/** A site's `xfertune serve`, as another host sees it. */
export interface SiteServer {
  /** With no trailing slash. It may have a path, behind a proxy. */
  url: string;
  token: string | null;
  /** Laid out like a home. It holds this server's last good knowledge, and what is yet to be sent to it. */
  folder: string;
  signal?: AbortSignal;
}

export async function siteServer({ home, server, tokenFile, signal }: ServerOptions): Promise<SiteServer> {
  const parsed = URL.canParse(server) ? new URL(server) : null;
  if (!parsed || !/^https?:$/.test(parsed.protocol)) {
    throw new InputError(`--server: expected a URL such as http://tune.example.org:8642, but got "${redact(server)}"`);
  }
  if (parsed.username || parsed.password || parsed.search) {
    throw new InputError('--server: expected no password or query. Give the token in --token-file or $XFERTUNE_TOKEN');
  }
  const url = parsed.origin + parsed.pathname.replace(/\/+$/, '');
  const folder = join(resolveHome(home), 'servers', hash('sha256', url).slice(0, 16));
  return { url, token: await readToken(tokenFile), folder, signal };
}
