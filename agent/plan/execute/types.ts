import type { Ends } from '../../../online/network/network.js';
import type { Plan } from '../../../online/plan/request.js';
import type { CopyControls, CopyDecision, CopyFailure } from '../../copy/types.js';

export interface ExecuteOptions extends Omit<CopyControls, 'dryRun' | 'ftsEndpoint'> {
  /** With the destination's folder, it is what makes two runs the same. */
  requestName: string;
  /** For the first plan. By default, no longer than a better plan could repay. */
  timeLimitSeconds?: number;
  onReplan?: (replanning: Replanning) => void;
}

export interface Replanning {
  atSeconds: number;
  reason: string;
  /** How many took another way. */
  files: number;
  secondsLeft: number;
}

/** The plan is that for what was left when this run began. */
export interface ExecuteResult extends Plan {
  /** Brought to the destination by this run. */
  files: number;
  bytes: number;
  seconds: number;
  throughputMbps: number;
  /** What each link in fact carried. */
  links: (Ends & { files: number; bytes: number })[];
  decisions: (Ends & CopyDecision)[];
  replans: Replanning[];
  /** Every file that is not whole at the destination, by its name in the request. */
  failed: CopyFailure[];
  /** What could not be cleared away. The same command tries again. */
  leftovers: CopyFailure[];
  interrupted: boolean;
}
