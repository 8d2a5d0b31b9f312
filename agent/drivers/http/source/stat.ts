import { isFolder } from '../../../location.js';
import type { Stat } from '../../driver.js';
import { TransferError } from '../../transfer-error.js';
import { holdsExactly, type Reply } from '../protocol/reply.js';
import type { Order, Route } from '../protocol/request.js';
import { lookUp } from './look-up.js';

const FIRST_BYTE = { offset: 0, length: 1 };
const FOLDER: Stat = { kind: 'folder', size: null, version: null, ranges: false };
const EMPTY_FILE: Stat = { kind: 'file', size: 0, version: null, ranges: false };

/** Asks for the first byte. Unlike HEAD, that works on signed URLs, and it proves whether ranges do. */
export async function stat(route: Route, url: string): Promise<Stat> {
  try {
    const found = await describe(route, { url, range: FIRST_BYTE });
    if (found.ranges) route.site.servesRanges = true;
    return found;
  } catch (error) {
    // 416: there is no first byte.
    if (error instanceof TransferError && error.kind === 'changed') return isFolder(url) ? FOLDER : EMPTY_FILE;
    throw error;
  }
}

/** Tries every way to learn the size of a file whose reply did not state it. */
export async function measure(route: Route, url: string): Promise<Stat> {
  const probed = await stat(route, url);
  if (probed.size !== null) return probed;
  const headed = await describe(route, { url, method: 'HEAD' }).catch((error: TransferError) => {
    if (error.kind === 'refused') throw error;
    return probed;
  });
  // Scripts often answer HEAD with the length of the body that they did not send.
  return headed.size ? headed : probed;
}

const describe = (route: Route, order: Order): Promise<Stat> =>
  lookUp<Stat>(route, order, (found) => ({
    folder: () => found(FOLDER),
    reply(reply) {
      const described = isFolder(order.url) ? FOLDER : fileIn(reply);
      // Waiting for the one byte leaves the connection free for whatever the caller does next.
      if (reply.range?.length === 1) return { write() {}, end: () => found(described) };
      found(described);
      return null;
    },
  }));

function fileIn(reply: Reply): Stat {
  const { size, version } = reply;
  // Without a version, nothing would show that two ranges came from the same file.
  return { kind: 'file', size, version, ranges: holdsExactly(reply, FIRST_BYTE) && size !== null && version !== null };
}
