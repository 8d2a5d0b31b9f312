import type { z } from 'zod';
import { describeLink } from '../../online/network/network.js';
import { bytes, entry, list, location, mbpsOrZero, name, noRepeats, optional, seconds } from './fields.js';

/** docs/networks.md states each of these. */
export const NETWORK_LIMITS = { fileBytes: 16e6, links: 20_000, groups: 5000, sites: 5000, changes: 10_000 };

const changes = optional(
  list(entry({ atSeconds: seconds(), mbps: mbpsOrZero }), NETWORK_LIMITS.changes)
    .superRefine(noRepeats(({ atSeconds }) => `the time ${atSeconds}`))
    .transform((each) => each.toSorted((a, b) => a.atSeconds - b.atSeconds)),
);

const carriesSomething = ({ mbps, changes }: { mbps?: number; changes?: unknown[] }): boolean =>
  mbps === undefined || mbps >= 0.001 || Boolean(changes?.length);
const CARRIES_NOTHING = { path: ['mbps'], message: 'expected at least 0.001, unless changes follow' };

const link = entry({ from: name, to: name, mbps: optional(mbpsOrZero), group: optional(name), changes })
  .refine(({ from, to }) => from !== to, { path: ['to'], message: 'expected another site than the one it is from' })
  .refine(carriesSomething, CARRIES_NOTHING);
const group = entry({ name, mbps: mbpsOrZero, changes }).refine(carriesSomething, CARRIES_NOTHING);
const site = entry({ name, storageBytes: optional(bytes), url: optional(location) });

export const networkSchema = entry({
  links: list(link, NETWORK_LIMITS.links).superRefine(noRepeats((each) => `the link ${describeLink(each)}`)),
  groups: optional(list(group, NETWORK_LIMITS.groups).superRefine(noRepeats((each) => `the group ${each.name}`))),
  sites: optional(list(site, NETWORK_LIMITS.sites).superRefine(noRepeats((each) => `the site ${each.name}`))),
}).superRefine(({ links, groups = [] }, context) => {
  const known = new Set(groups.map((each) => each.name));
  for (const [index, { group }] of links.entries()) {
    if (group === undefined || known.has(group)) continue;
    context.addIssue({ code: 'custom', path: ['links', index, 'group'], message: `groups has none named ${group}` });
  }
});

/** A network as it was written: a link may lack its rate. */
export type DeclaredNetwork = z.infer<typeof networkSchema>;
