import { minBy } from '../../offline/statistics.js';
import { type Contestant, type Peer, peersOf, rivalTuners, xfertune } from './contestants.js';
import { type Dataset, makeDataset, type Shape } from './datasets.js';
import { learn } from './history.js';
import { LINKS, type LinkName, onLink, type Protocol, setLoad } from './lab.js';
import { type Run, race } from './race.js';

export const COMPETING_STREAMS = 16;
/** A sweep's runs are this much of the length of a contest's. */
const SWEEP_SHARE = 1 / 6;
/** The defaults can take ten times as long as the rest, and their rate is steady from the start. */
const DEFAULTS_SECONDS = 8;

export interface Scenario {
  protocol: Protocol;
  link: LinkName;
  shape: Shape;
  load: 'idle' | 'loaded';
}

export interface ContestOptions {
  /** About how long a copy lasts if it fills the link. */
  seconds: number;
  repeats: number;
  /** Whether the rival tuners take part. */
  rivals: boolean;
}

/** Sweeps each peer for its best setting, and then races everyone in turn, round after round. */
export function contest(
  { protocol, link, shape, load }: Scenario,
  { seconds, repeats, rivals }: ContestOptions,
): Promise<Run[]> {
  return onLink(link, async () => {
    const bytes = ((LINKS[link].mbps * 1e6) / 8) * seconds * (load === 'idle' ? 0.92 : 0.7);
    const dataset = makeDataset('data', shape, bytes);
    const sample = makeDataset('sample', shape, bytes * SWEEP_SHARE);
    const history = protocol === 'gridftp' ? await learn(link, protocol, dataset) : undefined;
    await setLoad(load === 'idle' ? 0 : COMPETING_STREAMS);

    const runs: Run[] = [];
    const field = [xfertune(protocol), ...(history ? [xfertune(protocol, history)] : [])];
    for (const peer of peersOf(protocol, shape)) {
      field.push(await bestOf(peer, protocol, sample, seconds));
      runs.push(await race(protocol, peer.defaults, dataset, DEFAULTS_SECONDS));
    }
    if (rivals && history) field.push(...rivalTuners(history));
    for (let round = 0; round < repeats; round++) {
      for (const contestant of round % 2 === 0 ? field : field.toReversed()) {
        runs.push(await race(protocol, contestant, dataset, 1.6 * seconds));
      }
    }
    return runs;
  });
}

async function bestOf(
  { sweep, defaults }: Peer,
  protocol: Protocol,
  sample: Dataset,
  seconds: number,
): Promise<Contestant> {
  const rates = new Map<Contestant, number>();
  for (const contestant of sweep) {
    rates.set(contestant, (await race(protocol, contestant, sample, 1.6 * seconds * SWEEP_SHARE)).mbps);
  }
  return minBy(sweep, (contestant) => -(rates.get(contestant) ?? 0)) ?? defaults;
}
