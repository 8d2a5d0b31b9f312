import { authorizationIn } from '../wire/basic-authorization.js';

const COMMON_HEADERS = { 'user-agent': 'xfertune', accept: '*/*', 'accept-encoding': 'identity' };
const MAX_SHORTCUTS = 4096;

/** The source as the user named it: who may see the credentials, and where its files were last found. */
export class Site {
  /** False while the last try at ranges was in vain, so that whole files are not split only to start again. */
  servesRanges = true;
  readonly #origin: string;
  readonly #ownHeaders: Record<string, string>;
  readonly #userAuthorizes: boolean;
  readonly #shortcuts = new Map<string, URL>();

  constructor(source: URL, userHeaders: Record<string, string>) {
    const authorization = authorizationIn(source);
    this.#origin = source.origin;
    this.#ownHeaders = { ...COMMON_HEADERS, ...(authorization && { authorization }), ...userHeaders };
    this.#userAuthorizes = 'authorization' in userHeaders;
  }

  /** For a request to `url` on the way to `asked`. Flags go to the source's origin only, a URL's password to its own. */
  headersFor(url: URL, asked: URL): Record<string, string> {
    const own = url.origin === this.#origin;
    const headers = own ? this.#ownHeaders : COMMON_HEADERS;
    if (own && this.#userAuthorizes) return headers;
    const authorization = authorizationIn(url.origin === asked.origin ? asked : url);
    return authorization ? { ...headers, authorization } : headers;
  }

  /** Where redirects last led, which spares each range of a file the same detour. */
  shortcutTo(asked: string): URL | undefined {
    return this.#shortcuts.get(asked);
  }

  rememberShortcut(asked: string, found: URL): void {
    if (this.#shortcuts.size >= MAX_SHORTCUTS) this.#shortcuts.clear();
    this.#shortcuts.set(asked, found);
  }

  forgetShortcut(asked: string): void {
    this.#shortcuts.delete(asked);
  }
}
