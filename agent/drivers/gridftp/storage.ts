import { childOf, isFolder, parentOf, pathOf } from '../../location.js';
import type { Destination, Entry, Source, Stat } from '../driver.js';
import { asTransferError, TransferError } from '../transfer-error.js';
import type { Reply } from './control/connection.js';
import { parseFacts } from './control/facts.js';
import type { ControlSession } from './control/session.js';
import { classify } from './failures.js';

const MANGLED = 'GridFTP servers drop characters outside printable ASCII from a name, and so would use another file';

/** A GridFTP server's files, as either end of a copy. */
export function serverStorage(session: ControlSession): Source & Destination {
  const ask = async (command: string): Promise<Reply> => accepted((await session.send(command))[0]);

  const stat = async (url: string): Promise<Stat> => {
    const facts = parseFacts((await ask(`MLST ${serverPath(url)}`)).lines[1] ?? '');
    if (!facts) throw new TransferError('permanent', 'the server did not describe the file in its MLST reply');
    return facts.stat;
  };

  const tryFolder = async (folder: string): Promise<TransferError | null> => {
    const path = serverPath(folder);
    // Whether or not MKD succeeds, what matters is that the folder is then there.
    const [made, found] = await session.send(`MKD ${path.replace(/(.)\/$/, '$1')}`, `MLST ${path}`);
    return parseFacts(found?.lines[1] ?? '')?.stat.kind === 'folder' ? null : refusalIn(made);
  };

  const makeFolder = async (folder: string): Promise<void> => {
    let error = await tryFolder(folder);
    if (error?.kind === 'missing' && parentOf(folder) !== folder) {
      await makeFolder(parentOf(folder));
      error = await tryFolder(folder);
    }
    if (error) throw error;
  };

  return {
    stat,
    makeFolder,
    async list(folder) {
      const { body } = await ask(`MLSC ${serverPath(folder)}`);
      return [...body.flatMap((line) => entriesOf(folder, line)), ...omissionsFrom(folder, body)];
    },
    async checksum(url, range) {
      const { lines } = await ask(`CKSM MD5 ${range?.offset ?? 0} ${range?.length ?? -1} ${serverPath(url)}`);
      const digest = /\b[0-9a-f]{32}\b/i.exec(lines.join(' '))?.[0];
      if (!digest) throw new TransferError('permanent', 'the server gave no MD5 in its CKSM reply');
      return digest.toLowerCase();
    },
    async rename(from, to, mode) {
      const keepMode =
        mode === undefined ? [] : [`SITE CHMOD ${mode.toString(8).padStart(4, '0')} ${serverPath(from)}`];
      // After a failed RNFR, the server applies RNTO to the last file that it was asked to rename and could not.
      // Naming the folder first disarms that, since a folder cannot be moved into itself.
      const disarm = `RNFR ${serverPath(parentOf(to))}`;
      const replies = await session.send(...keepMode, disarm, `RNFR ${serverPath(from)}`, `RNTO ${serverPath(to)}`);
      for (const reply of replies.slice(-2)) accepted(reply);
    },
    async remove(url) {
      await ask(`${isFolder(url) ? 'RMD' : 'DELE'} ${serverPath(url)}`).catch((error) => {
        if (asTransferError(error).kind !== 'missing') throw error;
      });
    },
    // The protocol has no such command: the server's reply to a transfer is all the assurance there is.
    flush: async () => {},
    objectionTo: (url) => (isSafe(pathOf(url)) ? null : MANGLED),
  };
}

function entriesOf(folder: string, line: string): Entry[] {
  const facts = parseFacts(line);
  if (!facts) return [{ name: '?', url: folder, error: new TransferError('permanent', 'its listing is unreadable') }];
  if (facts.isSelfOrParent) return [];
  const { name, stat } = facts;
  const url = childOf(folder, name);
  return [isSafe(name) ? { name, url, stat } : { name, url, error: new TransferError('permanent', MANGLED) }];
}

/** The server leaves out in silence what it cannot look at, but says in the folder's own entry how many there are. */
function omissionsFrom(folder: string, listing: string[]): Entry[] {
  const own = listing.find((line) => /^ ?type=cdir;/i.test(line));
  const missing = Number(/;X\.count=(\d+);/.exec(own ?? '')?.[1] ?? 0) - listing.length;
  if (missing <= 0) return [];
  const why = `the server left ${missing} of its entries out of the listing, as it does with dangling links and unreadable ones`;
  return [{ name: '?', url: folder, error: new TransferError('permanent', why) }];
}

function accepted(reply: Reply | undefined): Reply {
  if (!reply || reply.code >= 400) throw refusalIn(reply);
  return reply;
}

const refusalIn = (reply: Reply | undefined): TransferError => classify(reply?.lines.join('\n') ?? 'no reply');

// This also keeps line breaks, and so further commands, out of the control connection.
const isSafe = (path: string): boolean => /^[\t -~]*$/.test(path);

function serverPath(url: string): string {
  const path = pathOf(url);
  if (!isSafe(path)) throw new TransferError('permanent', MANGLED);
  return path.replace(/^\/~/, '~');
}
