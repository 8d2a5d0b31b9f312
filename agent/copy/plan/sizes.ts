import { mapLimited } from '../../map-limited.js';
import { type FileJob, isPending } from '../file-job.js';
import { MIN_SIZE_TO_CUT } from '../flow/queue.js';
import { LOOKUPS_AT_ONCE, type Route } from '../route.js';

const SAMPLE = 8;

/**
 * Gives every file a size to plan with. Asking for a small file's size costs as much as fetching it, so only a sample
 * is asked, and then the files that look large enough to be moved in parts.
 */
export async function estimateSizes(route: Route): Promise<void> {
  const unsized = route.files.filter((file) => isPending(file) && file.size === null);
  const unhinted = unsized.filter((file) => file.roughSize === null);
  const step = Math.ceil(unhinted.length / SAMPLE);
  const sample = unhinted.filter((_, index) => index % step === 0);
  await lookUp(route, sample);

  const sizes = sample.flatMap(({ size }) => size ?? []).sort((a, b) => a - b);
  const median = sizes[Math.floor(sizes.length / 2)] ?? null;
  for (const file of unhinted) file.roughSize = median;
  await lookUp(
    route,
    unsized.filter((file) => file.size === null && file.expectedSize >= MIN_SIZE_TO_CUT),
  );
}

async function lookUp(route: Route, files: FileJob[]): Promise<void> {
  await mapLimited(files, LOOKUPS_AT_ONCE, async (file) => {
    // Whatever is wrong with the file will show when it is moved, where it can be retried and reported.
    const stat = await route.driver.source.stat(file.source).catch(() => null);
    if (stat?.kind === 'file') file.describe(stat);
  });
}
