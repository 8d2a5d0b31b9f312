import type { Entry } from '../../drivers/driver.js';
import { TransferError } from '../../drivers/transfer-error.js';
import { asFolder, childOf, nameOf, withAncestors } from '../../location.js';
import { mapLimited } from '../../map-limited.js';
import type { Route } from '../route.js';

export const NOT_A_FILE = new TransferError('permanent', 'it is neither a file nor a folder');

const FOLDERS_AT_ONCE = 16;
const MAX_DEPTH = 256;
// Below the 40 links that Linux follows, so that a loop on a web server ends here and not in a cascade of errors.
const MAX_DEPTH_WITHOUT_IDENTITIES = 32;

interface Folder {
  source: string;
  destination: string;
  /** The identities of this folder and of all that hold it. Empty where the source has none. */
  holders: string[];
  /** From the top down. */
  ancestors: Folder[];
}

/** A name that can only ever mean a child of its folder. */
export const isPlainName = (name: string): boolean => !/^\.{0,2}$|[/\0]/.test(name);

/** Adds everything under a source folder to the route. What cannot be copied is reported, never passed over. */
export async function walk(route: Route, source: string, destination: string): Promise<void> {
  const [top, ...above] = await Promise.all(
    withAncestors(source).map((url) =>
      route.driver.capabilities.cheapChecks ? route.statSource(url).catch(() => null) : null,
    ),
  );
  if (top && top.kind !== 'folder') return route.fail(source, new Error('it ends in a slash, but is not a folder'));

  const holders = [top, ...above].flatMap((stat) => stat?.identity ?? []);
  let pending: Folder[] = [{ source, destination, holders, ancestors: [] }];
  while (pending.length > 0) {
    // Deepest first, so that an endless tree meets the depth limit before it has spread.
    const found = (
      await mapLimited(pending.splice(-FOLDERS_AT_ONCE), FOLDERS_AT_ONCE, (next) => read(route, next))
    ).flat();
    for (const folder of found.reverse()) pending.push(folder);
    const tooDeep = found.find(isTooDeep);
    if (tooDeep) {
      const abandoned = abandonBranch(route, tooDeep);
      pending = pending.filter((folder) => !folder.destination.startsWith(abandoned));
    }
  }
}

/** Adds one folder's files, and returns its subfolders. */
async function read(route: Route, folder: Folder): Promise<Folder[]> {
  let entries: Entry[];
  try {
    entries = await route.atSource((source) => source.list(folder.source));
  } catch (error) {
    route.fail(folder.source, error);
    return [];
  }
  route.folders.add(folder.destination);
  const ancestors = [...folder.ancestors, folder];
  const subfolders: Folder[] = [];
  for (const entry of entries) {
    const destination = childOf(folder.destination, entry.name);
    if ('error' in entry) route.fail(entry.url, entry.error);
    else if (!isPlainName(entry.name)) route.fail(entry.url, new Error('its name would lead out of its folder'));
    else if (entry.stat.kind === 'other') route.fail(entry.url, NOT_A_FILE);
    else if (entry.stat.kind === 'file') {
      const file = route.newFile(entry.url, destination);
      file.describe(entry.stat);
      file.roughSize = entry.roughSize ?? null;
      route.files.push(file);
    } else if (entry.stat.identity && folder.holders.includes(entry.stat.identity)) {
      route.fail(entry.url, new Error('it is a link to a folder that holds it'));
    } else {
      subfolders.push({
        source: asFolder(entry.url),
        destination: `${destination}/`,
        holders: entry.stat.identity ? [...folder.holders, entry.stat.identity] : [],
        ancestors,
      });
    }
  }
  return subfolders;
}

const isTooDeep = ({ holders, ancestors }: Folder): boolean =>
  ancestors.length > (holders.length > 0 ? MAX_DEPTH : MAX_DEPTH_WITHOUT_IDENTITIES);

/** Gives up the tree from where its names start to repeat, or else from its top. Returns that folder's destination. */
function abandonBranch(route: Route, tooDeep: Folder): string {
  const chain = tooDeep.ancestors.slice(1);
  const names = chain.map(({ destination }) => nameOf(destination));
  const start = chain[names.findIndex((name, index) => names.lastIndexOf(name) > index)] ?? chain[0] ?? tooDeep;
  route.fail(start.source, new Error(`it holds folders over ${chain.length} deep, and probably a loop`));
  route.files = route.files.filter((file) => !file.destinationFolder.startsWith(start.destination));
  for (const folder of route.folders) if (folder.startsWith(start.destination)) route.folders.delete(folder);
  return start.destination;
}
