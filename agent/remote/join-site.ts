import type { Knowledge } from '../../offline/knowledge.js';
import { presentKnowledge } from '../present-knowledge.js';
import type { SiteRules } from '../site/site.js';
import { fetchKnowledge } from './fetch-knowledge.js';
import { emptyOutbox } from './outbox.js';
import { asSeenFromHere } from './site-knowledge.js';
import { type ServerOptions, siteServer } from './site-server.js';

export interface JoinOptions extends ServerOptions {
  /** This host's own rules. */
  site?: SiteRules;
  dryRun?: boolean;
  onWarning?: (message: string) => void;
}

/** What a command on another host has of the site. */
export interface JoinedSite {
  knowledge: Knowledge;
  site?: SiteRules;
  /** Whether the server gave its present knowledge. */
  reached: boolean;
  /** Where a copy leaves its records and its trace for `send`. */
  outbox: string;
  /** Sends what is in the outbox. What cannot be sent stays there, with a warning. */
  send(): Promise<void>;
}

/** Rejects for a bad URL or token file, but never because of the server: work goes on without it. */
export async function joinSite(options: JoinOptions): Promise<JoinedSite> {
  const { dryRun, signal, onWarning: warn = () => {} } = options;
  const server = await siteServer(options);
  const { shared, failure } = await fetchKnowledge(server, { keep: !dryRun });
  if (failure && !signal?.aborted) {
    const instead = shared ? 'the knowledge that it last gave' : "this host's own knowledge";
    warn(`Cannot use ${server.url}: ${failure.message}. Going on with ${instead}.`);
  }
  return {
    knowledge: shared ? asSeenFromHere(shared) : await presentKnowledge(options.home),
    site: joinedRules(shared?.site, options.site),
    reached: !failure,
    outbox: server.folder,
    async send() {
      if (dryRun) return;
      await emptyOutbox(server, warn).catch(({ message }: Error) => {
        const why = signal?.aborted ? 'interrupted' : message;
        warn(`Not all was sent to ${server.url}: ${why}. The next command that reaches it sends the rest.`);
      });
    },
  };
}

function joinedRules(theirs?: SiteRules, ours?: SiteRules): SiteRules | undefined {
  if (!theirs || !ours) return theirs ?? ours;
  return {
    aliases: { ...theirs.aliases, ...ours.aliases },
    paths: [...theirs.paths, ...ours.paths],
    staleAfterDays: ours.staleAfterDays ?? theirs.staleAfterDays,
  };
}
