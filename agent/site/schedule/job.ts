import { fileURLToPath } from 'node:url';
import { resolveHome } from '../../../logs/home.js';
import { InputError } from '../../../logs/input-error.js';
import { NO_CONFIG } from '../config/find.js';
import type { Site } from '../site.js';

/**
 * The words that start this xfertune on this site. A scheduler has neither our PATH nor our variables, so all is
 * spelt out, except a home that the configuration gives: that should follow when the file is edited.
 */
export function jobCommand({ site, home }: { site?: Site; home?: string }): string[] {
  const main = fileURLToPath(new URL('../../cli/main.js', import.meta.url));
  const homeFlag = home !== undefined && home === site?.home ? [] : ['--home', resolveHome(home)];
  const words = [process.execPath, main, '--config', site?.file ?? NO_CONFIG, ...homeFlag];
  const unfit = words.find((word) => /\p{Cc}/u.test(word));
  if (unfit) throw new InputError(`Cannot schedule a path with a control character in it: ${JSON.stringify(unfit)}`);
  return words;
}
