import { closest, distance } from 'fastest-levenshtein';
import { InputError } from '../../logs/input-error.js';
import { type Network, siteNames } from './network.js';

/** Gives a check that refuses a site which the network lacks. `who` names what mentions it, as in `Request r1`. */
export function siteChecker(network: Network): (name: string, who: string) => void {
  const names = siteNames(network);
  const known = new Set(names);
  return (name, who) => {
    if (known.has(name)) return;
    const nearest = names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? closest(name, ['', ...names]);
    const isNear = nearest !== '' && distance(name.toLowerCase(), nearest.toLowerCase()) <= name.length / 4;
    throw new InputError(`${who}: the network has no site "${name}"${isNear ? `. Did you mean ${nearest}?` : ''}`);
  };
}
