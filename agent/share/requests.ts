import type { z } from 'zod';
import {
  bytes,
  entry,
  list,
  location,
  mbps,
  mbpsOrZero,
  name,
  noRepeats,
  optional,
  seconds,
} from '../network/fields.js';
import { readJson } from '../network/read-json.js';

/** docs/share.md states each of these. */
export const SHARE_LIMITS = { fileBytes: 16e6, requests: 5000, routeSites: 1000, executedRequests: 200 };
const USUAL_SLOT_SECONDS = 60;

const request = entry({
  id: name,
  from: name,
  to: name,
  bytes,
  minMbps: optional(mbpsOrZero),
  maxMbps: optional(mbps),
  arrivalSeconds: optional(seconds()),
  route: optional(list(name, SHARE_LIMITS.routeSites)),
  source: optional(location),
  destination: optional(location),
  path: optional(location),
}).superRefine(({ id, from, to, minMbps = 0, maxMbps = Infinity, route }, context) => {
  const refuse = (key: string, expected: string): void =>
    context.addIssue({ code: 'custom', path: [key], message: `expected ${expected}, in request ${id}` });
  if (from === to) refuse('to', `another site than ${from}`);
  if (minMbps > maxMbps) refuse('minMbps', `at most its maxMbps of ${maxMbps}`);
  if (route && (route[0] !== from || route.at(-1) !== to))
    refuse('route', `the sites from ${from} to ${to}, both included`);
  else if (route && new Set(route).size < route.length) refuse('route', 'no site twice');
});

export const requestsSchema = entry({
  slotSeconds: optional(seconds(0.001)).transform((given) => given ?? USUAL_SLOT_SECONDS),
  requests: list(request, SHARE_LIMITS.requests).superRefine(noRepeats(({ id }) => `the request ${id}`)),
});

/** A request, with the keys that only `--execute` reads. */
export type WrittenRequest = z.infer<typeof request>;

export const readRequests = (path: string, onWarning?: (message: string) => void) =>
  readJson(path, requestsSchema, SHARE_LIMITS.fileBytes, onWarning);
