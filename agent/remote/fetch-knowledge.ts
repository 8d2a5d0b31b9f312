import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../../logs/atomic-file.js';
import { parseJson } from '../../logs/store/parse-json.js';
import { ask, ServerError } from './ask.js';
import { isSiteKnowledge, type SiteKnowledge } from './site-knowledge.js';
import type { SiteServer } from './site-server.js';

type Kept = SiteKnowledge & { etag?: string };

export interface Fetched {
  /** After a failure it is the last good copy, if there is one. */
  shared: SiteKnowledge | null;
  failure?: ServerError;
}

/** The server's present knowledge. It is downloaded only if it differs from the copy that is kept. */
export async function fetchKnowledge(server: SiteServer, { keep }: { keep: boolean }): Promise<Fetched> {
  const path = join(server.folder, 'site-knowledge.json');
  const stored = parseJson(await readFile(path, 'utf8').catch(() => ''));
  const kept: Kept | null = isSiteKnowledge(stored) ? stored : null;
  try {
    const headers = kept?.etag ? { 'if-none-match': kept.etag } : undefined;
    const { status, etag, json } = await ask(server, '/v1/knowledge', { headers });
    if (status === 304 && kept) return { shared: kept };
    if (!isSiteKnowledge(json)) throw new ServerError('its answer is not knowledge that this xfertune reads', status);
    // A home that cannot be written to only costs the next command a download.
    if (keep) await writeFileAtomically(path, JSON.stringify({ ...json, etag })).catch(() => {});
    return { shared: json };
  } catch (error) {
    if (!(error instanceof ServerError)) throw error;
    return { shared: kept, failure: error };
  }
}
