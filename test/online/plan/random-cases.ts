import { pick } from '../../../bench/plan/cases.js';
import { seededRandom, shuffled } from '../../../online/replay/random.js';

/** Every site has a route to s0, the destination. With `sizes` of whole megabytes, every hop takes whole seconds. */
export function randomCase(seed: number, most: { sites: number; files: number }, sizes = [1e6, 1e6, 2e6]) {
  const random = seededRandom(seed);
  const upTo = (count: number, least = 1) => least + Math.floor(random() * (count - least + 1));
  const names = Array.from({ length: upTo(most.sites, 3) }, (_, index) => `s${index}`);
  const groups = ['g', 'h'].slice(0, upTo(2, 0)).map((name) => ({ name, mbps: pick([4, 8, 10, 12, 16], random) }));
  const links = names.flatMap((from, index) => {
    const nearer = names[Math.max(0, index - upTo(2))];
    return names
      .filter((to) => to !== from && (to === nearer || random() < 0.25))
      .map((to) => ({ from, to, mbps: pick([8, 8, 4], random), group: pick([...groups, undefined], random)?.name }));
  });
  const largest = Math.max(...sizes);
  const sites = names
    .filter(() => random() < 0.4)
    .map((name) => ({ name, storageBytes: largest * pick([1, 1, 1.5, 2], random) }));
  const files = Array.from({ length: upTo(most.files, Math.ceil(most.files / 2)) }, (_, index) => ({
    name: `f${index}`,
    bytes: pick(sizes, random),
    sources: shuffled(names.slice(pick([1, 2, 2], random)), random).slice(0, pick([1, 1, 2], random)),
  }));
  // Some relays are too small for some files, but each file keeps a route.
  const detour = { name: 'small', storageBytes: largest / 2 };
  if (random() < 0.3) {
    sites.push(detour);
    links.push({ from: names.at(-1), to: 'small', mbps: 8 }, { from: 'small', to: 's0', mbps: 8 });
  }
  return { network: { links, groups, sites }, request: { destination: 's0', files } };
}

/** A clock that moves on by `step` milliseconds at each look, so that a search does the same on any machine. */
export function countingClock(step: number) {
  let looks = 0;
  return () => step * looks++;
}
