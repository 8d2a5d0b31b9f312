import { childOf } from '../../location.js';
import type { Entry, Stat } from '../driver.js';
import { TransferError } from '../transfer-error.js';
import type { Remote } from './remote.js';

/** A file or folder, as rclone describes it. */
export interface Item {
  Name: string;
  /** Negative when unknown. */
  Size: number;
  ModTime: string;
  IsDir: boolean;
  MimeType?: string;
  Hashes?: { md5?: string };
}

/** An object's own time would take a request for each, while that of its upload comes with the listing. */
export const SERVER_TIMES = { UseServerModTime: true };

export const FOLDER: Stat = { kind: 'folder', size: null, version: null, ranges: false };

const DUPLICATE = new TransferError('permanent', 'its folder holds several things of this name; see rclone dedupe');

export async function listFolder(remote: Remote, folder: string): Promise<Entry[]> {
  const items = await itemsIn(remote, folder, { noModTime: remote.isHttp });
  const entries = new Map<string, Entry>();
  for (const item of items) {
    const place = { name: item.Name, url: childOf(folder, item.Name) };
    entries.set(
      item.Name,
      entries.has(item.Name) ? { ...place, error: DUPLICATE } : { ...place, stat: statOf(remote, item) },
    );
  }
  return [...entries.values()];
}

export async function itemsIn(remote: Remote, folder: string, options: object): Promise<Item[]> {
  // On a web server, rclone would ask after each link of an index, and drop in silence those that fail.
  const parameters = (fs: string) => ({
    fs: remote.isHttp ? remote.fsWithoutHead : fs,
    opt: { noMimeType: true, ...options },
    _config: SERVER_TIMES,
  });
  return (await remote.operate<{ list: Item[] }>('list', folder, parameters)).list;
}

export function statOf(remote: Remote, { IsDir, Size, ModTime }: Item): Stat {
  if (IsDir) return FOLDER;
  const size = Size < 0 ? null : Size;
  return { kind: 'file', size, version: versionAt(remote, Date.parse(ModTime)), ranges: size !== null };
}

/** A modification time as a version. rclone gives 1970 for none. */
export function versionAt(remote: Remote, milliseconds: number): string | null {
  // S3 gives fractions of a second in listings, and nowhere else.
  const step = remote.has('BucketBased') ? 1000 : 1;
  return milliseconds ? String(Math.floor(milliseconds / step) * step) : null;
}
