import { hostname } from 'node:os';
import type { Knowledge } from '../../offline/knowledge.js';
import { isKnowledge, isObject } from '../../offline/knowledge-shape.js';
import type { SiteRules } from '../site/site.js';

export const SITE_KNOWLEDGE_VERSION = 1;

/** What a server hands to its clients, and what they keep of it. */
export interface SiteKnowledge {
  version: typeof SITE_KNOWLEDGE_VERSION;
  /** The server's own name. */
  host: string;
  site?: SiteRules;
  knowledge: Knowledge;
}

export function siteKnowledgeOf(knowledge: Knowledge, site?: SiteRules): SiteKnowledge {
  // The rest of a configuration names files and credentials, and stays on the server.
  const rules = site && { aliases: site.aliases, paths: site.paths, staleAfterDays: site.staleAfterDays };
  return { version: SITE_KNOWLEDGE_VERSION, host: hostname(), site: rules, knowledge };
}

export const isSiteKnowledge = (value: unknown): value is SiteKnowledge =>
  isObject(value) &&
  value.version === SITE_KNOWLEDGE_VERSION &&
  typeof value.host === 'string' &&
  (value.site === undefined || isRules(value.site)) &&
  isKnowledge(value.knowledge);

/** The site's `localhost` is another machine, whose history must not answer for this one's disk. */
export function asSeenFromHere({ host, knowledge }: SiteKnowledge): Knowledge {
  if (host === hostname()) return knowledge;
  const rename = (name: string): string => (name.toLowerCase() === 'localhost' ? host : name);
  const aliases = Object.entries(knowledge.aliases ?? {}).filter(([other]) => other !== 'localhost');
  return {
    ...knowledge,
    aliases: Object.fromEntries(aliases.map(([other, main]) => [other, rename(main)])),
    histories: knowledge.histories.map((history) => ({
      ...history,
      source: rename(history.source),
      destination: rename(history.destination),
    })),
  };
}

const isRules = (site: unknown): boolean =>
  isObject(site) &&
  isObject(site.aliases) &&
  Object.values(site.aliases).every(Array.isArray) &&
  Array.isArray(site.paths) &&
  site.paths.every(isObject);
