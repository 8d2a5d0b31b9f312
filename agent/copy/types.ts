import type { Setting } from '../../logs/record.js';
import type { Standing } from '../../online/eta/running/standing.js';
import type { PathOptions } from '../path-options.js';

export type CopyOptions = ({ source: string; destination: string } | { list: string }) & CopyControls;

export interface CopyControls extends PathOptions, Partial<Setting> {
  /** What to compare before a file takes its name. Size is the default. */
  verify?: 'size' | 'checksum';
  /** Holds the whole copy to this rate. A function is asked many times a second, and may give 0 to pause the copy. */
  maxMbps?: number | (() => number);
  /** The FTS3 REST service to submit to. It implies the tool `fts`. */
  ftsEndpoint?: string;
  /** The URL of a site's `xfertune serve`, whose knowledge is used and which is sent the records. */
  server?: string;
  /** Holds that server's token. By default $XFERTUNE_TOKEN_FILE, else the token is $XFERTUNE_TOKEN. */
  tokenFile?: string;
  /** Look at the source and choose a setting, but write nothing. */
  dryRun?: boolean;
  /** For the transfer tool itself, such as credentials. */
  toolFlags?: readonly string[];
  /** How many more tries a file gets after a failure that may pass. */
  retries?: number;
  /** How long a transfer may make no progress before it is cut off and tried again. */
  stallSeconds?: number;
  /** @internal Leaves the journal of a whole copy, for a caller that is not done until other copies are. */
  keepsJournal?: boolean;
  /** Stops the copy, which then resolves with `interrupted` and can be run again. */
  signal?: AbortSignal;
  onDecision?: (decision: CopyDecision) => void;
  onProgress?: (progress: CopyProgress) => void;
  /** @internal What the time left is worked out from. */
  onStanding?: (standing: Standing) => void;
  /** Told of trouble that the copy works around, such as a retry. */
  onWarning?: (message: string) => void;
}

export interface CopyDecision extends Setting {
  atSeconds: number;
  reason: string;
}

export interface CopyProgress {
  files: number;
  totalFiles: number;
  bytes: number;
  /** An estimate, where the source does not give sizes in advance. */
  totalBytes: number;
  throughputMbps: number;
  /** Null until there is a rate to go by, and while the copy is paused. */
  secondsLeft: number | null;
  /** Its 95% interval, where there is one. */
  lowSecondsLeft?: number;
  highSecondsLeft?: number;
  /** How long nothing has moved, once that is unusually long. */
  stalledSeconds?: number;
  /** One for each size class under way. */
  settings: Setting[];
}

export interface CopyFailure {
  /** The source, as a path or as a URL without credentials. */
  path: string;
  error: string;
}

export interface CopyResult {
  /** Finished by this run. */
  files: number;
  /** Moved by this run. */
  bytes: number;
  seconds: number;
  throughputMbps: number;
  decisions: CopyDecision[];
  /** Every file that is not whole under its name. The copy succeeded if, and only if, this is empty. */
  failed: CopyFailure[];
  /** What this run set out to move, after leaving out what an earlier run had finished. */
  planned: { files: number; bytes: number };
  interrupted: boolean;
}
