import type { Knowledge } from '../../offline/knowledge.js';
import { presentKnowledge } from '../present-knowledge.js';
import type { SiteRules } from '../site/site.js';
import type { JoinOptions } from './join-site.js';

export interface Known {
  knowledge: Knowledge;
  site?: SiteRules;
  /** With a server: where a copy leaves its records and its trace, to be sent. */
  outbox?: string;
}

/** Runs a command on its home's knowledge, or on a server's. What waits for that server is sent meanwhile. */
export async function withKnowledge<Result>(
  options: Partial<JoinOptions> & { makesRecords?: boolean },
  work: (known: Known) => Promise<Result>,
): Promise<Result> {
  const { server, home, site, makesRecords } = options;
  if (server === undefined) return work({ knowledge: await presentKnowledge(home), site });
  const { reached, send, ...known } = await (await import('./join-site.js')).joinSite({ ...options, server });
  const backlog = reached ? send() : undefined;
  try {
    return await work(known);
  } finally {
    await backlog;
    if (makesRecords) await send();
  }
}
