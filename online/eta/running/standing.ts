/** How a running copy stands at one moment. */
export interface Standing {
  /** Since this run began. */
  seconds: number;
  /** The size classes of the pair of endpoints under way, smallest first. They share its link. */
  classes: ClassStanding[];
  /** What other pairs of endpoints will move afterwards. */
  waiting: { bytes: number; files: number };
  /** Null without a cap. Zero is a pause. */
  capBytesPerSecond: number | null;
}

export interface ClassStanding {
  /** Moved by this run, second tries included. */
  bytes: number;
  /** Zero where sizes are unknown. */
  bytesLeft: number;
  filesLeft: number;
  /** Moved, but not yet checked and named. */
  filesUnchecked: number;
  /** The most that is left of one file, if a file cannot take more streams as others end. Otherwise zero. */
  longestLeft: number;
  cc: number;
  /** Whether its tuner is still finding out, and what it expects. */
  sampling: boolean;
  expectedBytesPerSecond: number | null;
  rttSeconds: number;
  /** How long a batch takes to move its first byte. */
  startSeconds: number;
}
