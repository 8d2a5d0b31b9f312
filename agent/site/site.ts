import type { AliasDeclarations } from '../../logs/aliases.js';
import type { PathRule } from '../../logs/path-rules.js';
import type { LinkFact, SuppliedFacts } from '../../logs/supplied-facts.js';

/** A site's configuration file, checked. docs/configuration.md describes it. Paths of files are absolute. */
export interface Site extends SiteRules {
  file: string;
  home?: string;
  sources: LogSource[];
  retentionDays?: number;
  schedule: { at?: string };
  report: { out?: string };
  serve: { host?: string; port?: number; tokenFile?: string };
  client: { server?: string; tokenFile?: string };
}

/** The part that bears on advice. It is plain JSON, and names no file. */
export interface SiteRules {
  aliases: AliasDeclarations;
  paths: PathRule<PathKey>[];
  staleAfterDays?: number;
}

export type PathKey = LinkFact | 'maxCc' | 'maxP' | 'maxStreams';

export type LogSource = FileSource | FtsSource;

export interface FileSource {
  /** A file, a folder or a glob, as it was written. It starts from the folder of the configuration file. */
  path: string;
  facts: SuppliedFacts;
}

export interface FtsSource {
  ftsEndpoint: string;
  ftsHours?: number;
  tokenFile?: string;
  proxyFile?: string;
  facts: SuppliedFacts;
}
