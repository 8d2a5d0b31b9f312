import { redact } from './secrets.js';

/** What a failure tells the user: no secret, and a stack only on request. */
export function messageOf(error: unknown): string {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return redact((process.env.XFERTUNE_DEBUG && stack) || message);
}
