import { InputError } from '../../../../logs/input-error.js';
import { redact } from '../../../secrets.js';

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

/** The address of an FTS3 REST service, as typed after `--fts-endpoint`. */
export function checkEndpoint(text: string): URL {
  const invalid = (expected: string): InputError =>
    new InputError(`--fts-endpoint: expected ${expected}, but got "${redact(text)}"`);
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : null;
  if (!url || !/^https?:$/.test(url.protocol)) throw invalid('a URL such as https://fts.example.org:8446');
  if (url.username || url.password || url.search || url.hash) throw invalid('a URL with no password or query');
  if (url.protocol === 'http:' && !LOOPBACK.test(url.hostname)) {
    throw invalid('https://, since credentials would cross the network in the clear');
  }
  return url;
}
