import { access } from 'node:fs/promises';

/** The first of the paths that this process may use in the given way. */
export async function firstUsable(paths: readonly string[], mode?: number): Promise<string | undefined> {
  for (const path of paths) {
    try {
      await access(path, mode);
      return path;
    } catch {}
  }
  return undefined;
}
