export interface PlanRequest {
  destination: string;
  /** No two have the same name. */
  files: RequestedFile[];
}

export interface RequestedFile {
  name: string;
  bytes: number;
  /** The sites that have a copy. */
  sources: string[];
}

/** One file on one link, in seconds from 0. */
export interface Hop {
  file: string;
  from: string;
  to: string;
  start: number;
  end: number;
}

export interface Plan {
  makespanSeconds: number;
  /** No plan ends sooner. It equals the makespan when the plan is proved optimal. */
  lowerBoundSeconds: number;
  /** In order of start. A file that is already at the destination has none. */
  hops: Hop[];
}
