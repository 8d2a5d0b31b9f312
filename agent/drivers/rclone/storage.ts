import { createHash } from 'node:crypto';
import { displayed, isFolder } from '../../location.js';
import type { ByteRange, Destination, Entry, Source, Stat } from '../driver.js';
import { asTransferError, TransferError } from '../transfer-error.js';
import { ASIDE, FolderFinder } from './folder-finder.js';
import { FOLDER, type Item, listFolder, SERVER_TIMES, statOf } from './listing.js';
import { pathOnRemote, type Remote } from './remote.js';
import type { Session } from './session.js';

const MISSING = new TransferError('missing', 'no such file or folder');

/** A remote, as either end of a copy. */
export class RemoteStorage implements Source, Destination {
  private readonly folders: FolderFinder;

  constructor(
    readonly remote: Remote,
    private readonly session: Session,
  ) {
    this.folders = new FolderFinder(remote);
  }

  async stat(url: string): Promise<Stat> {
    const { remote } = this;
    await remote.reach();
    const item = isFolder(url) ? null : await this.file(url, { noMimeType: !remote.isHttp });
    // A web server answers for a folder with its index, which rclone takes for a file.
    const mayBeFolder = !item || item.MimeType?.startsWith('text/html');
    if (mayBeFolder && (await this.folders.isFolder(url))) return FOLDER;
    if (!item) throw MISSING;
    const identity = remote.has('CaseInsensitive') ? displayed(url).toLowerCase() : undefined;
    return { ...statOf(remote, item), identity };
  }

  list(folder: string): Promise<Entry[]> {
    return listFolder(this.remote, folder);
  }

  /** The backend's own, if it has one. Otherwise the file is read. */
  async checksum(url: string, range?: ByteRange): Promise<string> {
    if (!range && (await this.remote.reach()).Hashes?.includes('md5')) {
      const md5 = (await this.file(url, { showHash: true, hashTypes: ['md5'] }))?.Hashes?.md5;
      if (md5) return md5.toLowerCase();
    }
    return this.remote.read(url, range, async (body) => {
      const hash = createHash('md5');
      for await (const chunk of body) hash.update(chunk);
      return hash.digest('hex');
    });
  }

  async makeFolder(folder: string): Promise<void> {
    await this.remote.operate('mkdir', folder);
    this.folders.forget(folder);
  }

  /** Left to itself, rclone would delete the old file first, or keep it in place of a new one of the same size and time. */
  async rename(from: string, to: string): Promise<void> {
    const wouldDuplicate = this.remote.has('DuplicateFiles') && (await this.file(to));
    const mustSwap = wouldDuplicate || !(await this.moveUnlessTaken(from, to));
    const aside = from + ASIDE;
    if (mustSwap) await this.session.uninterrupted(() => this.swap(from, to, aside));
    if (this.folders.asides.delete(aside)) await this.remove(aside);
  }

  async remove(url: string): Promise<void> {
    await this.remote.operate(isFolder(url) ? 'rmdir' : 'deletefile', url).catch((error) => {
      if (asTransferError(error).kind !== 'missing') throw error;
    });
  }

  async flush(): Promise<void> {}

  objectionTo(): null {
    return null;
  }

  /** Null if there is none, or if it is a folder. */
  async file(url: string, options: object = {}): Promise<Item | null> {
    const parameters = { opt: { filesOnly: true, noMimeType: true, ...options }, _config: SERVER_TIMES };
    return (await this.remote.operate<{ item: Item | null }>('stat', url, () => parameters)).item;
  }

  /** Some servers, as OpenSSH's, will not rename onto a file. */
  private async moveUnlessTaken(from: string, to: string): Promise<boolean> {
    try {
      await this.move(from, to);
      return true;
    } catch (error) {
      if (asTransferError(error).kind !== 'refused' && (await this.file(from)) && (await this.file(to))) return false;
      throw error;
    }
  }

  /** The old file steps aside, and comes back if the new one cannot take its place. */
  private async swap(from: string, to: string, aside: string): Promise<void> {
    await this.remove(aside);
    this.folders.asides.add(aside);
    await this.move(to, aside);
    try {
      await this.move(from, to);
    } catch (error) {
      const { kind, message } = asTransferError(error);
      await this.move(aside, to).catch(() => {
        throw new TransferError(kind, `${message}; the old file is now ${displayed(aside)}`);
      });
      throw error;
    }
    await this.remove(aside);
    this.folders.asides.delete(aside);
  }

  private async move(from: string, to: string): Promise<void> {
    const config = { NoCheckDest: true, Inplace: true };
    const paths = { srcRemote: pathOnRemote(from), dstRemote: pathOnRemote(to) };
    await this.remote.operate('movefile', from, (fs) => ({ srcFs: fs, dstFs: fs, ...paths, _config: config }));
  }
}
