import { emptyKnowledge } from '../../offline/knowledge.js';
import type { Ends, Network } from '../../online/network/network.js';
import { withKnowledge } from '../remote/with-knowledge.js';
import { readJson } from './read-json.js';
import { NETWORK_LIMITS, networkSchema } from './schema.js';
import { type Dataset, directLinks, withRates } from './with-rates.js';

type Options = Parameters<typeof withKnowledge>[0] & { network?: string };

/** The network in the file `network`, or else direct links between `pairs`. Knowledge is read only if a rate is missing. */
export async function loadNetwork(options: Options, pairs: Ends[], dataset?: Dataset): Promise<Network> {
  const declared =
    options.network === undefined
      ? directLinks(pairs)
      : await readJson(options.network, networkSchema, NETWORK_LIMITS.fileBytes, options.onWarning);
  if (declared.links.every(({ mbps }) => mbps !== undefined)) return withRates(declared, emptyKnowledge());
  return withKnowledge(options, async ({ knowledge, site }) => withRates(declared, knowledge, site, dataset));
}
