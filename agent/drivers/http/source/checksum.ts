import { createHash } from 'node:crypto';
import type { ByteRange } from '../../driver.js';
import { TransferError } from '../../transfer-error.js';
import { holdsExactly, type Reply } from '../protocol/reply.js';
import type { Route } from '../protocol/request.js';
import { lookUp } from './look-up.js';

const WANT_MD5 = { 'want-digest': 'md5' };

/** Takes the server's word for a whole file if it gives one. Otherwise reads the bytes again. */
export function checksum(route: Route, url: string, range?: ByteRange): Promise<string> {
  return lookUp<string>(route, range ? { url, range } : { url, headers: WANT_MD5 }, (found) => ({
    reply(reply) {
      if (range && !holdsExactly(reply, range))
        throw new TransferError('unsupported', `${reply.url.host} does not serve parts of this file`);
      const stated = range || reply.coding ? null : statedMd5(reply);
      if (stated) {
        found(stated);
        return null;
      }
      const hash = createHash('md5');
      return { write: (chunk) => void hash.update(chunk), end: () => found(hash.digest('hex')) };
    },
  }));
}

function statedMd5({ header }: Reply): string | null {
  const digests = [header('repr-digest'), header('digest'), header('x-goog-hash'), `md5=${header('content-md5')}`];
  const [, base64] = /(?:^|[\s,])md5=:?([a-z0-9+/]{22}==)/i.exec(digests.join()) ?? [];
  return base64 ? Buffer.from(base64, 'base64').toString('hex') : null;
}
