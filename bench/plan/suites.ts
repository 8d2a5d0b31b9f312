import type { Network } from '../../online/network/network.js';
import type { Random } from '../../online/replay/random.js';
import { type Case, mesh, paperCase, type Spread, scattered, withRouters, withStorage } from './cases.js';

interface Suite {
  timeLimit: number;
  hasBaseline?: boolean;
  shapes: Record<string, (random: Random) => Case>;
}

const SPREADS = {
  'log-uniform, 1–3 copies anywhere': { sizes: 'log-uniform', copies: [1, 3] },
  'uniform, 2–4 copies anywhere': { sizes: 'uniform', copies: [2, 4] },
  'log-normal, 2–4 copies anywhere': { sizes: 'log-normal', copies: [2, 4] },
  'three sizes, 1–3 copies at 5 sites': { sizes: 'three sizes', copies: [1, 3], holders: 5 },
  'log-uniform, all at one site': { sizes: 'log-uniform', copies: [1, 1], holders: 1 },
} satisfies Record<string, Omit<Spread, 'files'>>;

const spreadOver = (network: Network, files: number): Suite['shapes'] =>
  Object.fromEntries(
    Object.entries(SPREADS).map(([name, spread]) => [
      name,
      (random) => scattered(network, { ...spread, files }, random),
    ]),
  );

export const SUITES = {
  paper: (): Suite => ({
    timeLimit: 4.5,
    hasBaseline: true,
    shapes: Object.fromEntries(
      (['equal', 'log-uniform'] as const).flatMap((sizes) =>
        (['distinct', 'weighted', 'shared'] as const).map((kind) => [
          `${kind}, ${sizes}`,
          (random) => paperCase(kind, 200, sizes, random),
        ]),
      ),
    ),
  }),
  mixed: (backbone: () => Network): Suite => ({ timeLimit: 9.5, shapes: spreadOver(backbone(), 1000) }),
  large: (backbone: () => Network): Suite => ({ timeLimit: 28, shapes: spreadOver(backbone(), 100_000) }),
  constrained: (backbone: () => Network): Suite => {
    const spread: Spread = { files: 1000, sizes: 'log-uniform', copies: [2, 4] };
    return {
      timeLimit: 9.5,
      shapes: {
        'a group at every site': (random) => scattered(withRouters(backbone()), spread, random),
        '25 GB at every relay': (random) => scattered(withStorage(backbone(), 2.5e10), spread, random),
        'a random mesh of 30 sites': (random) => scattered(mesh(30, random), spread, random),
        'a mesh with both': (random) => scattered(withStorage(withRouters(mesh(30, random)), 2.5e10), spread, random),
      },
    };
  },
};
