import type { Random } from '../../replay/random.js';
import { type Problem, type Routed, secondsAlong } from '../problem.js';

/** Gives the order in which to book a chunk, which comes largest first. */
export type Ordering = (chunk: Routed[], random: Random) => Routed[];

const sortedBy = (chunk: Routed[], rank: (each: Routed) => number): Routed[] =>
  chunk
    .map((each) => ({ each, rank: rank(each) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ each }) => each);

const secondsOf = ({ file, route }: Routed): number => secondsAlong(route, file.bytes);

/** Some files go first, the quickest leading, so that the far links have work while the large files are on their way. */
const rampUp =
  (share: number): Ordering =>
  (chunk, random) =>
    sortedBy(chunk, (each) => (random() < share ? -1 / secondsOf(each) : 1 / secondsOf(each)));

/** A link's files side by side leave fewer scraps of a group's capacity. */
const byGroupedLink =
  (noise: number): Ordering =>
  (chunk, random) => {
    const ranks = new Map<number, number>();
    return sortedBy(chunk, ({ route }) => {
      const link = route.findLast(({ group }) => group);
      if (!link?.group) return 0;
      if (!ranks.has(link.index)) ranks.set(link.index, -link.mbps / link.group.mbps - noise * random());
      return ranks.get(link.index) ?? 0;
    });
  };

export const orderingsFor = ({ groups }: Problem): Ordering[] => [
  (chunk) => chunk,
  ...(groups.length > 0 ? [byGroupedLink(1e-6), byGroupedLink(1)] : []),
  rampUp(0.3),
  (chunk) => sortedBy(chunk, (each) => -secondsOf(each)),
  rampUp(0.6),
  (chunk) => sortedBy(chunk, ({ route }) => route.length),
  rampUp(0.45),
  (chunk, random) => sortedBy(chunk, random),
];
