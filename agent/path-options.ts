import type { SiteRules } from './site/site.js';

/** What `recommend` and `copy` both take. */
export interface PathOptions {
  /** Where state lives. By default $XFERTUNE_HOME, else the XDG data directory. */
  home?: string;
  /** `globus-url-copy`, `http`, `fts` or `rclone`. By default it follows from the URLs. */
  tool?: string;
  maxCc?: number;
  maxP?: number;
  maxStreams?: number;
  /** Facts about the link, for a path whose history lacks them. */
  rttMs?: number;
  bandwidthMbps?: number;
  bufferBytes?: number;
  /** @internal The limits and facts of each path, for where the options above give none. */
  site?: SiteRules;
}
