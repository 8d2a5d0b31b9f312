import { asTransferError } from '../drivers/transfer-error.js';
import { mapLimited } from '../map-limited.js';
import { isPending } from './file-job.js';
import { LOOKUPS_AT_ONCE, type Route } from './route.js';

/** Makes a route's destination folders. The files of one that cannot be made fail with it. */
export async function makeFolders(route: Route): Promise<void> {
  const errors = new Map<string, string>();
  // Parents sort before their children, so most folders are made at the first try.
  await mapLimited([...route.folders].sort(), LOOKUPS_AT_ONCE, async (folder) => {
    try {
      await route.patience.persist(() => route.driver.destination.makeFolder(folder));
    } catch (error) {
      const { kind, message } = asTransferError(error);
      errors.set(folder, kind === 'fatal' ? message : `cannot make the destination folder: ${message}`);
    }
  });

  const unreported = new Map(errors);
  for (const file of route.files) {
    const error = errors.get(file.destinationFolder);
    if (error && isPending(file)) file.fail(error);
    unreported.delete(file.destinationFolder);
  }
  for (const [folder, error] of unreported) route.fail(folder, error);
}
