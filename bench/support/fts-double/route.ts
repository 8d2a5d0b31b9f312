import type { Delegations } from './delegations.js';
import { HttpError, type Job, type User } from './model.js';
import type { Scheduler } from './scheduler.js';

export interface Service extends Pick<Scheduler, 'jobs' | 'links' | 'maxActive' | 'configOf' | 'cancel'> {
  archived: Map<string, Job>;
  delegations: Delegations;
  /** Whether a destination that is already in flight gets a 409. */
  duplicateCheck: boolean;
}

export interface Call {
  service: Service;
  user: User;
  query: URLSearchParams;
  contentType: string;
  body: string;
}

export type Answer = { status?: number } & ({ json: unknown } | { text: string });

/** The pattern is matched against `METHOD /path`, and its groups are passed on. */
export type Route = [RegExp, (call: Call, ...groups: string[]) => Answer | Promise<Answer>];

export function jsonOf({ contentType, body }: Call): unknown {
  if (!contentType.startsWith('application/json')) throw new HttpError(400, 'Expected application/json');
  try {
    return JSON.parse(body);
  } catch {
    throw new HttpError(400, 'Badly formatted JSON request');
  }
}
