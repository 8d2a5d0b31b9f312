import { redact } from '../../../secrets.js';
import { statusError } from '../../http/wire/status.js';
import type { Reply } from './exchange.js';
import { DELEGATION_NEEDED, FtsError } from './fts-error.js';

const ABOUT_CREDENTIALS = [401, 403, DELEGATION_NEEDED, 424];
const MOST_QUOTED = 300;

/** The failure that a reply stands for. `secrets` stay out of it, and `advice` is for one that rejects our credentials. */
export function replyError(reply: Reply, secrets: readonly string[], advice: string): FtsError {
  const { status, headers, text } = reply;
  const { kind, retryAfterSeconds } = statusError('FTS', status, headers['retry-after'], headers.date);
  const words = redact(wordsOf(text), secrets).replace(/[\s\p{Cc}]+/gu, ' ');
  const message = [`FTS answered ${status}`, words.trim().slice(0, MOST_QUOTED)].filter(Boolean).join(': ');
  if (ABOUT_CREDENTIALS.includes(status)) return new FtsError('fatal', `${message} (${advice})`, status);
  if (status < 400) return new FtsError('fatal', `FTS answered ${status}, a redirect; check --fts-endpoint`, status);
  return new FtsError(kind, message, status, retryAfterSeconds);
}

/** The web server in front of FTS answers some failures itself, in HTML. */
function wordsOf(text: string): string {
  try {
    const body = JSON.parse(text);
    const words = body?.message ?? body?.http_message;
    return typeof words === 'string' ? words : '';
  } catch {
    return text.slice(0, 20_000).replace(/<head>.*?<\/head>|<[^<>]*>/gis, ' ');
  }
}
