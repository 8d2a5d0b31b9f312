import { join } from 'node:path';
import { filesOf, snapshot, writeTree } from '../support/dataset.js';
import { emptyFolder, ROOT } from './lab.js';

const [KiB, MiB] = [2 ** 10, 2 ** 20];

const fill = (bytes: number, size: number, prefix?: string) =>
  filesOf(Math.max(1, Math.round(bytes / size)), size, prefix);

/** Each makes about `bytes` of files. Tiny files move more slowly, so there are fewer bytes of them. */
const SHAPES = {
  tiny: (bytes: number) => fill(0.8 * bytes, 32 * KiB),
  medium: (bytes: number) => fill(bytes, MiB),
  large: (bytes: number) => fill(bytes, 24 * MiB),
  mixed: (bytes: number) => ({
    ...fill(0.15 * bytes, 32 * KiB, 'a'),
    ...fill(0.25 * bytes, MiB, 'b'),
    ...filesOf(2, Math.round(0.3 * bytes), 'c'),
  }),
  huge: (bytes: number) => filesOf(1, Math.round(bytes)),
};
export type Shape = keyof typeof SHAPES;

export interface Dataset {
  /** Under the source's root. */
  folder: string;
  names: string[];
  bytes: number;
  hashes: Record<string, string>;
}

export function makeDataset(folder: string, shape: Shape, bytes: number): Dataset {
  const path = emptyFolder(join(ROOT, 'src', folder));
  const tree = SHAPES[shape](bytes);
  writeTree(path, tree);
  const total = Object.values(tree).reduce((sum, size) => sum + size, 0);
  return { folder, names: Object.keys(tree), bytes: total, hashes: snapshot(path) };
}
