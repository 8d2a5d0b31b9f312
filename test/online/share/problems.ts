import { seededRandom, shuffled } from '../../../online/replay/random.js';

/** From links such as `A>B 10` or `A>B 10 uplink`. */
export const networkOf = (links, groups = {}) => ({
  links: links.map((link) => {
    if (typeof link !== 'string') return link;
    const [from, to, mbps, group] = link.split(/[> ]/);
    return { from, to, mbps: Number(mbps), group };
  }),
  groups: Object.entries(groups).map(([name, mbps]) => ({ name, mbps })),
  sites: [],
});

/** One for each key, from ends such as `A>B`, or those and more keys. */
export const requestsOf = (entries) =>
  Object.entries(entries).map(([id, entry]) => {
    const [ends, more] = [entry].flat();
    const [from, to] = ends.split('>');
    return { id, from, to, bytes: 1e12, ...more };
  });

/** On a ring with chords. Half have round capacities, whose ties make the duals degenerate. */
export function randomProblem(seed, { sites = 6, requests = 6, overTime = true } = {}) {
  const random = seededRandom(seed);
  const upTo = (most) => 1 + Math.floor(random() * most);
  const sometimes = (chance, make) => (random() < chance ? make() : undefined);
  const isRound = random() < 0.5;
  const rate = () => (isRound ? 100 * upTo(3) : 10 * 1000 ** random());
  const changes = () =>
    sometimes(overTime ? 0.15 : 0, () => [
      { atSeconds: 15 * upTo(8), mbps: random() < 0.3 ? 0 : rate() },
      { atSeconds: 120 + 15 * upTo(8), mbps: rate() },
    ]);
  const names = Array.from({ length: 2 + upTo(sites - 2) }, (_, index) => `s${index}`);
  const next = (site) => names[(names.indexOf(site) + 1) % names.length];
  const links = names.flatMap((from) =>
    names
      .filter((to) => to === next(from) || (to !== from && random() < 2 / names.length))
      .map((to) => ({ from, to, mbps: rate(), group: sometimes(0.25, () => `g${upTo(2)}`), changes: changes() })),
  );
  const roundTheRing = (from, to) => (from === to ? [to] : [from, ...roundTheRing(next(from), to)]);
  const request = (_, index) => {
    const [from, to] = shuffled(names, random);
    const minMbps = sometimes(0.3, () => rate() / (isRound ? 4 : 30));
    return {
      ...{ id: `r${index}`, from, to, minMbps },
      bytes: overTime ? Math.round(1e7 * 1e4 ** random()) : 1e14 * upTo(3),
      maxMbps: sometimes(0.3, () => (minMbps ?? 0) + rate() / 2),
      arrivalSeconds: sometimes(overTime ? 0.3 : 0, () => 15 * upTo(12)),
      route: sometimes(0.15, () => roundTheRing(from, to)),
    };
  };
  return {
    network: { links, groups: ['g1', 'g2'].map((name) => ({ name, mbps: rate(), changes: changes() })), sites: [] },
    requests: Array.from({ length: upTo(requests) }, request),
    slotSeconds: 30,
    fairness: sometimes(0.25, () => 'volume'),
    slots: overTime ? undefined : 1,
    compact: true,
  };
}
