import { sumOf } from '../../../offline/statistics.js';
import { describeLink, type Link, linkKey, type Network } from '../../network/network.js';
import { describeMbps } from '../../wording.js';

/** A rate that is off by less than this factor is no news. */
const TOLERANCE = 1.25;

/**
 * Takes in the rates of the links that are at work, by link key, and says what is news in them.
 * The links of a full group get only a share of it, which shows nothing of what each could do alone.
 */
export function reviseRates(
  network: Network,
  measured: ReadonlyMap<string, number>,
): { network: Network; news: string[] } {
  const news: string[] = [];
  const full = new Set<string | undefined>();
  const groups = network.groups.map((group) => {
    const members = network.links.filter((link) => link.group === group.name);
    const mbps = sumOf(members, (link) => measured.get(linkKey(link)) ?? 0);
    if (mbps * TOLERANCE >= group.mbps) full.add(group.name);
    if (mbps <= group.mbps * TOLERANCE) return group;
    news.push(describe(`The group ${group.name}`, mbps, group.mbps));
    return { ...group, mbps };
  });
  const links = network.links.map((link): Link => {
    const mbps = measured.get(linkKey(link)) ?? link.mbps;
    if (mbps < link.mbps && full.has(link.group)) return link;
    if (Math.max(mbps / link.mbps, link.mbps / mbps) > TOLERANCE)
      news.push(describe(describeLink(link), mbps, link.mbps));
    return { ...link, mbps };
  });
  return { network: { ...network, links, groups }, news };
}

const describe = (what: string, mbps: number, planned: number): string =>
  `${what} runs at ${describeMbps(mbps)}, not ${describeMbps(planned)}`;
