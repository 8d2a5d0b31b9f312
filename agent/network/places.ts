import { InputError } from '../../logs/input-error.js';
import type { Network } from '../../online/network/network.js';
import { asFolder, encodePath, toLocation } from '../location.js';

/** Where files lie at each site. */
export class Places {
  private readonly folders = new Map<string, string>();

  constructor({ sites }: Network) {
    for (const { name, url } of sites) {
      try {
        if (url !== undefined) this.folders.set(name, asFolder(toLocation(url)));
      } catch (error) {
        throw error instanceof InputError ? new InputError(`The url of site ${name}: ${error.message}`) : error;
      }
    }
  }

  has(site: string): boolean {
    return this.folders.has(site);
  }

  folderOf(site: string): string {
    const folder = this.folders.get(site);
    if (folder === undefined)
      throw new InputError(`Site ${site} has no url in the network file, which --execute needs`);
    return folder;
  }

  /** A web server's folder may end in a query, such as a token, which goes with every file. */
  urlOf(site: string, path: string): string {
    const [folder = '', query = ''] = this.folderOf(site).split(/(\?.*)/s);
    return folder + encodePath(path) + query;
  }
}
