import { redact } from '../secrets.js';

/** What a step that failed tells the operator. */
export function messageOf(error: unknown): string {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return redact((process.env.XFERTUNE_DEBUG && stack) || message);
}
