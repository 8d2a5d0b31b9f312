import type { Model } from './model.js';
import type { ModelName, NetworkName } from './names.js';
import { type Network, networkModel } from './networks/network.js';
import { alpha, alphaPrime } from './paper/alpha.js';
import { betaStar } from './paper/beta.js';
import { gamma } from './paper/gamma.js';
import { kappa } from './paper/kappa.js';
import { withInterval } from './paper/with-interval.js';

export type Networks = Partial<Record<NetworkName, Network>>;

export type PaperName = Exclude<ModelName, 'xfertune'>;

/** One of the paper's models, for one path. It looks its network up for each prediction, so that may be replaced. */
export function paperModel(name: PaperName, networks: Networks, seesPending = false): Model {
  if (name === 'delta' || name === 'delta-nu-nu') {
    return withInterval(networkModel(() => networks[name] ?? null, seesPending));
  }
  return withInterval({ kappa, alpha, 'alpha-prime': alphaPrime, 'beta-star': betaStar, gamma }[name]());
}
