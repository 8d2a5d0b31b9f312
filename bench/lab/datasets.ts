import { join } from 'node:path';
import { XSadd } from 'ml-xsadd';
import { filesOf, snapshot, writeTree } from '../support/dataset.js';
import { emptyFolder, ROOT } from './lab.js';

const [KiB, MiB] = [2 ** 10, 2 ** 20];

const fill = (bytes: number, size: number, prefix?: string) =>
  filesOf(Math.max(1, Math.round(bytes / size)), size, prefix);

/** Log-normal sizes with a median of 100 KiB, as in a home folder. */
function spread(bytes: number): Record<string, number> {
  const { random } = new XSadd(Math.round(bytes) % 2 ** 31);
  const tree: Record<string, number> = {};
  for (let [count, total] = [0, 0]; total < bytes; count++) {
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const size = Math.ceil(Math.min(100 * KiB * Math.exp(2 * normal), bytes / 10));
    tree[`f${count}`] = size;
    total += size;
  }
  return tree;
}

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

/** For the time left, which is hardest to tell for these. The contests have no settings for them. */
const ODD_SHAPES = {
  /** The tiny files outlast the large. */
  crumbs: (bytes: number) => ({ ...fill(0.35 * bytes, 16 * KiB, 'a'), ...fill(0.4 * bytes, 24 * MiB, 'b') }),
  lastHuge: (bytes: number) => ({ ...fill(0.5 * bytes, MiB / 2, 'a'), ...filesOf(1, Math.round(0.5 * bytes), 'z') }),
  spread,
};
export type AnyShape = Shape | keyof typeof ODD_SHAPES;

export interface Dataset {
  /** Under the source's root. */
  folder: string;
  names: string[];
  bytes: number;
  hashes: Record<string, string>;
}

export function makeDataset(folder: string, shape: AnyShape, bytes: number): Dataset {
  const path = emptyFolder(join(ROOT, 'src', folder));
  const tree = { ...SHAPES, ...ODD_SHAPES }[shape](bytes);
  writeTree(path, tree);
  const total = Object.values(tree).reduce((sum, size) => sum + size, 0);
  let hashes: Dataset['hashes'] | undefined;
  return {
    folder,
    names: Object.keys(tree),
    bytes: total,
    get hashes() {
      hashes ??= snapshot(path);
      return hashes;
    },
  };
}
