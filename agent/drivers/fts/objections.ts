import { pathOf, schemeOf } from '../../location.js';

const LONGEST_URL = 1100;

/** Why FTS should not be given this URL, or null if it may. */
export function objectionTo(url: string): string | null {
  if (url.length > LONGEST_URL) return `FTS takes URLs of at most ${LONGEST_URL} characters`;
  if (/^[^/]*\/\/[^/]*:[^/]*@/.test(url)) return 'its URL holds a password, which FTS would show to its other users';
  if (schemeOf(url).endsWith('ftp') && /[^\t -~]/.test(pathOf(url))) {
    return 'a GridFTP server would drop the characters of its name that are not printable ASCII, and use another file';
  }
  return null;
}
