import { asFolder, childOf, nameOf, parentOf, withAncestors } from '../../location.js';
import { asTransferError } from '../transfer-error.js';
import { itemsIn } from './listing.js';
import { pathOnRemote, type Remote } from './remote.js';

const REMEMBERED_MS = 30_000;
/** After a staging name, it names the file that is about to be replaced. */
export const ASIDE = '.old';

/**
 * Tells whether a name is a folder's. rclone's own stat lists the parent for each name that is not a file's,
 * which for n new files would be n listings.
 */
export class FolderFinder {
  /** Old files that have stepped aside. Those of a run that was killed show in the first listing of their folder. */
  readonly asides = new Set<string>();
  private readonly listings = new Map<string, { until: number; names: Promise<Set<string> | null> }>();

  constructor(private readonly remote: Remote) {}

  async isFolder(url: string): Promise<boolean> {
    if (pathOnRemote(url) === '') return true;
    // On an object store the parent may hold millions of names, and a folder is there only while it holds one.
    if (this.remote.has('BucketBased')) return ((await this.countIn(url, {})) ?? 0) > 0;
    const names = await this.foldersIn(parentOf(url));
    if (names && !names.has(folded(nameOf(url)))) return false;
    return (await this.countIn(url, { dirsOnly: true })) !== null;
  }

  /** Call it after making a folder. */
  forget(folder: string): void {
    for (const ancestor of withAncestors(folder)) this.listings.delete(ancestor);
  }

  /** Null if the parent may not be listed. */
  private foldersIn(parent: string): Promise<Set<string> | null> {
    const known = this.listings.get(parent);
    if (known && performance.now() < known.until) return known.names;
    const names = itemsIn(this.remote, parent, { dirsOnly: known !== undefined, noModTime: true }).then(
      (items) => {
        for (const { Name } of items) if (Name.endsWith(ASIDE)) this.asides.add(childOf(parent, Name));
        return new Set(items.filter(({ IsDir }) => IsDir).map(({ Name }) => folded(Name)));
      },
      (error) => {
        const { kind } = asTransferError(error);
        if (kind === 'permanent') return null;
        if (kind === 'missing') return new Set<string>();
        this.listings.delete(parent);
        throw error;
      },
    );
    this.listings.set(parent, { until: performance.now() + REMEMBERED_MS, names });
    return names;
  }

  private async countIn(url: string, options: object): Promise<number | null> {
    try {
      return (await itemsIn(this.remote, asFolder(url), { noModTime: true, ...options })).length;
    } catch (error) {
      if (asTransferError(error).kind === 'missing') return null;
      throw error;
    }
  }
}

const folded = (name: string): string => name.normalize().toLowerCase();
