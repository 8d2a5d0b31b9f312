import { displayed } from '../../../location.js';
import type { Entry } from '../../driver.js';
import { TransferError } from '../../transfer-error.js';
import type { Reply } from '../protocol/reply.js';
import type { Route } from '../protocol/request.js';
import { lookUp } from './look-up.js';

/** Room for a million files in nginx's layout. */
const MAX_PAGE_BYTES = 256 * 2 ** 20;

/** Reads a folder's index page, in one request. */
export async function list(route: Route, folder: string): Promise<Entry[]> {
  // The HTML parser loads while the page travels, and not at all for a copy of single files.
  const [{ reply, chunks }, { parseIndex }] = await Promise.all([fetchPage(route, folder), import('./index-page.js')]);
  if (!reply.framed && !/<\/(html|body|pre|ul|table)>\s*$/i.test(Buffer.concat(chunks.slice(-16)).toString()))
    throw new TransferError('transient', `the index of ${displayed(folder)} was cut short`);
  const entries = parseIndex(chunks, withCredentialsOf(new URL(folder), reply.url));
  if (!entries) throw notAnIndex(folder, 'a web page, such as an index.html, that may not name every file');
  return entries;
}

function fetchPage(route: Route, folder: string): Promise<{ reply: Reply; chunks: Buffer[] }> {
  return lookUp(route, { url: folder, headers: { accept: 'text/html, */*;q=0.1' } }, (found) => ({
    reply(reply) {
      if (!/html/i.test(reply.header('content-type') ?? 'html')) throw notAnIndex(folder, 'something other than HTML');
      const chunks: Buffer[] = [];
      let bytes = 0;
      const limit = (size: number): void => {
        if (size > MAX_PAGE_BYTES) throw notAnIndex(folder, `a page of more than ${MAX_PAGE_BYTES / 2 ** 20} MiB`);
      };
      limit(reply.size ?? 0);
      return {
        write(chunk) {
          bytes += chunk.length;
          limit(bytes);
          chunks.push(chunk);
        },
        end: () => found({ reply, chunks }),
      };
    },
  }));
}

function withCredentialsOf(asked: URL, found: URL): URL {
  if (asked.origin !== found.origin) return found;
  return Object.assign(new URL(found), { username: asked.username, password: asked.password });
}

const notAnIndex = (folder: string, served: string): TransferError =>
  new TransferError(
    'permanent',
    `${displayed(folder)} is not a directory index: the server sent ${served}. Name the files in a list, with -f`,
  );
