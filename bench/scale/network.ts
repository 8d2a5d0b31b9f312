// An invented network whose true throughput is known at every setting. On purpose it is not the form that xfertune fits.
import { type Setting, streamsOf } from '../../logs/record.js';
import { type Chance, chanceOf } from './chance.js';

export interface GeneratedPath {
  source: string;
  destination: string;
  bandwidthMbps: number;
  rttMs: number;
  bufferBytes: number;
  /** What the hosts allow one file, and all files together. */
  fileMbps: number;
  storageMbps: number;
  /** What it takes to open and close a file. */
  fileSeconds: number;
  /** The streams at which their overhead has cost a factor of e. */
  overloadStreams: number;
  /** Unlogged streams at the busiest hour. */
  rivalStreams: number;
  typicalFileBytes: number;
}

/** Paths among as few sites as can hold them, so that transfers meet at their endpoints. */
export function generatePaths(count: number, seed: number): GeneratedPath[] {
  const chance = chanceOf(seed);
  const sites = Math.ceil(Math.sqrt(count)) + 1;
  return Array.from({ length: count }, (_, index) => {
    const from = index % sites;
    const to = (from + 1 + Math.floor(index / sites)) % sites;
    return { source: `dtn.site${from}.example`, destination: `dtn.site${to}.example`, ...generateLink(chance) };
  });
}

/** Files in flight add up, each held back by its windows and its round trips, until they fill their share of the link. */
export function trueMbps(path: GeneratedPath, setting: Setting, fileBytes: number, busyness: number): number {
  const { cc, p, pp } = setting;
  const rtt = path.rttMs / 1000;
  const megabits = (fileBytes * 8) / 1e6;
  const sendingMbps = Math.min(path.fileMbps, (p * path.bufferBytes * 8) / 1e6 / rtt);
  const demand = (cc * megabits) / (megabits / sendingMbps + (2 * rtt) / (1 + pp) + path.fileSeconds);
  const streams = streamsOf(setting);
  const share = (0.93 * path.bandwidthMbps * streams) / (streams + busyness * path.rivalStreams);
  return Math.min(demand, share, path.storageMbps) * Math.exp(-streams / path.overloadStreams);
}

function generateLink(chance: Chance): Omit<GeneratedPath, 'source' | 'destination'> {
  const bandwidthMbps = chance.oneOf([1000, 10_000, 10_000, 40_000, 100_000]);
  return {
    bandwidthMbps,
    rttMs: chance.between(5, 200),
    bufferBytes: chance.oneOf([1, 4, 16, 32]) * 2 ** 20,
    fileMbps: chance.between(400, 3000),
    storageMbps: bandwidthMbps * chance.between(0.3, 1.5),
    fileSeconds: chance.between(0.002, 0.03),
    overloadStreams: chance.between(200, 2000),
    rivalStreams: chance.between(2, 40),
    typicalFileBytes: chance.between(3e6, 5e8),
  };
}
