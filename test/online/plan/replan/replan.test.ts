import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { linkKey } from '../../../../online/network/network.js';
import { replan } from '../../../../online/plan/replan/replan.js';
import { reviseRates } from '../../../../online/plan/replan/revise-rates.js';

// At 8 Mbps, a megabyte takes a second.
const MB = 1e6;
const ends = ([from, to]) => ({ from, to });
const keyOf = (link) => linkKey(ends(link));
const networkOf = (links, rest = {}) => ({
  links: Object.entries(links).map(([link, mbps]) => ({ ...ends(link), mbps })),
  groups: [],
  sites: [],
  ...rest,
});
const file = (name, way, rest = {}) => ({
  name: String(name),
  bytes: MB,
  holders: ['A', 'B'],
  barred: new Set(),
  way: way.map((link) => ({ ...ends(link), start: 0 })),
  begun: null,
  ...rest,
});

function waysAfter(links, files, silent = {}) {
  const quiet = new Map(Object.entries(silent).map(([link, seconds]) => [keyOf(link), seconds]));
  const revision = replan({ network: networkOf(links), destination: 'D', files, silent: quiet });
  return (
    revision &&
    files.map((each) =>
      revision.courses
        .get(each)
        .way.map(({ from, to }) => from + to)
        .join(),
    )
  );
}

describe('planning again', () => {
  const halves = Array.from({ length: 100 }, (_, index) => file(index, [index % 2 ? 'AD' : 'BD']));

  it('leaves a good plan alone', () => {
    expect(waysAfter({ AD: 8, BD: 8.2 }, halves)).toBeNull();
  });

  it('evens out the links, and moves few more files than that takes', () => {
    const ways = waysAfter({ AD: 4, BD: 12 }, halves);
    expect([24, 25]).toContain(ways.filter((way) => way === 'AD').length);
    expect(ways.filter((way, index) => way !== `${halves[index].way[0].from}D`).length).toBeLessThanOrEqual(31);
  });

  it('cuts off a file midway only if starting over is clearly quicker', () => {
    const at = (share) => [file('f', ['AD'], { bytes: 100 * MB, begun: share * 100 * MB })];
    expect(waysAfter({ AD: 8, BD: 32 }, at(0.8))).toBeNull();
    expect(waysAfter({ AD: 8, BD: 32 }, at(0.2))).toEqual(['BD']);
  });

  it('waits for a silent link as long as the file has taken so far, and for ever if there is no other', () => {
    const files = [file('f', ['AD'], { bytes: 100 * MB, begun: 60 * MB }), file('only', ['AD'], { holders: ['A'] })];
    expect(waysAfter({ AD: 8, BD: 8 }, files, { AD: 50 })).toBeNull();
    expect(waysAfter({ AD: 8, BD: 8 }, files, { AD: 70 })).toEqual(['BD', 'AD']);
  });

  it('gives a file a way if, and only if, one is open to it', () => {
    const all = ['AB', 'BA', 'AC', 'BC', 'CA', 'AD', 'BD', 'CD'];
    const anyFile = fc.record({
      holders: fc.subarray(['A', 'B', 'C']),
      barred: fc.subarray(all, { maxLength: 2 }),
      bytes: fc.integer({ min: 0, max: 4 }),
    });
    const property = (links, room, drawn) => {
      const network = networkOf(Object.fromEntries(links.map((link, index) => [link, 1 + index])));
      network.sites = [{ name: 'C', storageBytes: room }];
      const files = drawn.map((each, index) => file(index, [], { ...each, barred: new Set(each.barred.map(keyOf)) }));
      const revision = replan({ network, destination: 'D', files, silent: new Map() });
      for (const [index, { holders, barred, bytes }] of drawn.entries()) {
        const open = links.filter((link) => !barred.includes(link) && (link[1] !== 'C' || bytes <= room));
        const reached = new Set(holders);
        for (const site of reached) for (const [from, to] of open) if (from === site) reached.add(to);
        const way = revision?.courses.get(files[index]).way ?? [];
        expect(way.at(-1)?.to).toBe(reached.has('D') ? 'D' : undefined);
        for (const [hop, { from, to }] of way.entries()) {
          expect(open).toContain(from + to);
          expect(hop === 0 ? holders : [way[hop - 1].to]).toContain(from);
        }
      }
    };
    const cases = [fc.subarray(all), fc.integer({ min: 1, max: 4 }), fc.array(anyFile, { maxLength: 5 })];
    fc.assert(fc.property(...cases, property), { seed: 1, numRuns: 150 });
  });
});

describe('revising rates', () => {
  const network = networkOf({ AD: 100, BD: 100 }, { groups: [{ name: 'in', mbps: 100 }] });
  for (const link of network.links) link.group = 'in';
  const newsOf = (a, b) =>
    reviseRates(
      network,
      new Map([
        [keyOf('AD'), a],
        [keyOf('BD'), b],
      ]),
    ).news;

  it("does not take a link's share of a full group for its rate", () => {
    expect(newsOf(45, 50)).toEqual([]);
    expect(newsOf(10, 20)).toEqual(['A → D runs at 10 Mbps, not 100 Mbps', 'B → D runs at 20 Mbps, not 100 Mbps']);
    expect(newsOf(100, 100)).toEqual(['The group in runs at 200 Mbps, not 100 Mbps']);
  });
});
