import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { MAIN } from '../support/command.js';
import { median } from '../support/measure.js';
import { COMPETING_STREAMS } from './contest.js';
import { type Contestant, peersOf, xfertune } from './contestants.js';
import { makeDataset } from './datasets.js';
import { learn } from './history.js';
import { onLink, type Protocol, setLoad } from './lab.js';
import { race } from './race.js';
import { mbpsBetween, streamsAt, type Trace, trace } from './traces.js';

const UNVERIFIED_COPY = fileURLToPath(new URL('unverified-copy.js', import.meta.url));

/** 200 files of 1 MiB with the stored sweep as history, against one stream of `globus-url-copy -fast`. */
export function mainJob(repeats: number): Promise<object> {
  return onLink('near', async () => {
    const dataset = makeDataset('data', 'medium', 200 * 2 ** 20);
    const history = await learn('near', 'gridftp', dataset);
    const tuned = xfertune('gridftp', history);
    const unverified: Contestant = {
      name: 'xfertune with its checks taken out',
      command: (...what) => tuned.command(...what).map((word) => (word === MAIN ? UNVERIFIED_COPY : word)),
    };
    const field = { tuned, unverified, checksummed: xfertune('gridftp', history, '--verify', 'checksum') };
    const seconds: Record<string, number[]> = {};
    for (let round = 0; round < repeats; round++) {
      for (const [name, contestant] of Object.entries(field)) {
        seconds[name] = [...(seconds[name] ?? []), (await race('gridftp', contestant, dataset, 600)).seconds];
      }
    }
    const [untuned] = await Promise.all(
      peersOf('gridftp', 'medium').map(({ defaults }) => race('gridftp', defaults, dataset, 600)),
    );
    return {
      ...seconds,
      oneStream: untuned?.seconds,
      timesFaster: (untuned?.seconds ?? NaN) / median(seconds.tuned ?? []),
    };
  });
}

export const DRIFT = { loadAt: 12, freeAt: 42, endAt: 67 };

export interface Drift {
  /** The best steady rate of a fixed setting under each load. */
  best: { loaded: number; idle: number };
  traces: Record<string, Trace>;
}

/** Competing streams come, and then go, in the middle of a copy. */
export function drift(protocol: Protocol): Promise<Drift> {
  return onLink('near', async () => {
    const dataset = makeDataset('data', 'medium', 1.7e9);
    const history = protocol === 'gridftp' ? await learn('near', protocol, dataset) : undefined;
    const sweep = peersOf(protocol, 'medium').at(-1)?.sweep ?? [];
    const steadyBest = async (settings: Contestant[]): Promise<number> => {
      const rates = [];
      for (const fixed of settings) rates.push(mbpsBetween(await trace(protocol, fixed, dataset, 8), 3, 8));
      return Math.max(...rates);
    };
    const idle = await steadyBest(sweep.slice(1, 3));
    await setLoad(COMPETING_STREAMS);
    const loaded = await steadyBest(sweep.slice(-4));
    await setLoad(0);

    const traces: Record<string, Trace> = {};
    for (const contestant of [...(history ? [xfertune(protocol, history)] : []), xfertune(protocol)]) {
      [traces[contestant.name]] = await Promise.all([
        trace(protocol, contestant, dataset, DRIFT.endAt),
        sleep(DRIFT.loadAt * 1000).then(() => setLoad(COMPETING_STREAMS, 0)),
        sleep(DRIFT.freeAt * 1000).then(() => setLoad(0)),
      ]);
    }
    return { best: { loaded, idle }, traces };
  });
}

const AGENTS = { secondAt: 8, judgedFrom: 25, endAt: 45 };

/** A second agent joins the first on one link. Neither has history. */
export function twoAgents(protocol: Protocol): Promise<object> {
  return onLink('near', async () => {
    const dataset = makeDataset('data', 'medium', 1.1e9);
    const agents = await Promise.all(
      [0, AGENTS.secondAt].map(async (start) => {
        await sleep(start * 1000);
        const seen = await trace(protocol, xfertune(protocol), dataset, AGENTS.endAt - start, `agent-${start}`);
        const mbps = mbpsBetween(seen, AGENTS.judgedFrom - start, AGENTS.endAt - start);
        return { mbps, streams: streamsAt(seen, AGENTS.endAt - start), decisions: seen.decisions };
      }),
    );
    const sum = (power: number): number => agents.reduce((total, { mbps }) => total + mbps ** power, 0);
    return { jain: sum(1) ** 2 / (agents.length * sum(2)), agents };
  });
}
