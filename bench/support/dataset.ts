import { createCipheriv, createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Bytes that look random, never repeat, and depend only on the seed. */
export function noise(bytes: number, seed: string): Buffer {
  const key = createHash('md5').update(seed).digest();
  return createCipheriv('aes-128-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(bytes));
}

/** Writes files by relative path: a number is a size, a string is content, and a path ending in a slash a folder. */
export function writeTree(root: string, tree: Record<string, number | string>, seed = ''): void {
  for (const [name, content] of Object.entries(tree)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(path, typeof content === 'number' ? noise(content, seed + name) : content);
  }
}

export const filesOf = (count: number, bytes: number, prefix = 'f'): Record<string, number> =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${prefix}${String(index).padStart(5, '0')}`, bytes]),
  );

/** Everything under a folder, hidden files included: each file's hash, by relative path. */
export function snapshot(root: string): Record<string, string> {
  const names = existsSync(root) ? readdirSync(root, { recursive: true, encoding: 'utf8' }) : [];
  const describe = (path: string): string =>
    statSync(path).isDirectory() ? 'folder' : createHash('sha1').update(readFileSync(path)).digest('hex');
  return Object.fromEntries(names.sort().map((name) => [name, describe(join(root, name))]));
}

export function assertSameTree(source: string, destination: string): void {
  if (JSON.stringify(snapshot(source)) !== JSON.stringify(snapshot(destination))) {
    throw new Error(`${destination} differs from ${source}`);
  }
}
