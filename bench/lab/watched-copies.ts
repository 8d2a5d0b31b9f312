import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Standing } from '../../online/eta/running/standing.js';
import { COMPETING_STREAMS } from './contest.js';
import { type AnyShape, makeDataset } from './datasets.js';
import { learn } from './history.js';
import {
  destinationUrl,
  emptyFolder,
  type LinkName,
  onLink,
  type Protocol,
  ROOT,
  setLoad,
  sourceUrl,
  startOn,
} from './lab.js';

const WATCHED_COPY = fileURLToPath(new URL('watched-copy.js', import.meta.url));

interface Case {
  protocol: Protocol;
  link: LinkName;
  shape: AnyShape;
  /** Enough for a little over a minute. */
  megabytes: number;
  twist?: 'loaded' | 'history' | 'capped';
}

export interface Watched {
  seconds: number;
  standings: Standing[];
}

const CAP_MBPS = 80;
const CASES: Case[] = [
  { protocol: 'gridftp', link: 'near', shape: 'mixed', megabytes: 1350 },
  { protocol: 'gridftp', link: 'near', shape: 'mixed', megabytes: 1350, twist: 'history' },
  { protocol: 'gridftp', link: 'near', shape: 'mixed', megabytes: 620, twist: 'capped' },
  { protocol: 'gridftp', link: 'near', shape: 'medium', megabytes: 1400 },
  { protocol: 'gridftp', link: 'near', shape: 'huge', megabytes: 1450 },
  { protocol: 'gridftp', link: 'near', shape: 'spread', megabytes: 1300 },
  { protocol: 'gridftp', link: 'near', shape: 'crumbs', megabytes: 1350 },
  { protocol: 'gridftp', link: 'far', shape: 'lastHuge', megabytes: 780 },
  { protocol: 'gridftp', link: 'near', shape: 'large', megabytes: 1050, twist: 'loaded' },
  { protocol: 'http', link: 'near', shape: 'mixed', megabytes: 1450 },
  { protocol: 'http', link: 'near', shape: 'tiny', megabytes: 1650 },
  { protocol: 'http', link: 'near', shape: 'lastHuge', megabytes: 1450 },
  { protocol: 'http', link: 'far', shape: 'spread', megabytes: 860 },
  { protocol: 'http', link: 'far', shape: 'mixed', megabytes: 620, twist: 'loaded' },
];

/** Copies on the lab, by name. Each gives the standings that it went through. */
export const WATCHED_COPIES = new Map(
  CASES.map((each) => [
    [each.protocol, each.link, each.shape, each.twist ?? 'idle'].join('-'),
    (scale: number) => watch(each, scale),
  ]),
);

function watch({ protocol, link, shape, megabytes, twist }: Case, scale: number): Promise<Watched> {
  return onLink(
    link,
    async () => {
      const dataset = makeDataset('data', shape, scale * megabytes * 1e6);
      const home = twist === 'history' ? (await learn(link, protocol, dataset))() : emptyFolder(join(ROOT, 'home'));
      if (twist === 'loaded') await setLoad(COMPETING_STREAMS);
      const ends = [sourceUrl(protocol, 'data'), destinationUrl(protocol, emptyFolder(join(ROOT, 'dst', 'data')))];
      const cap = twist === 'capped' ? [String(scale * CAP_MBPS)] : [];
      const { exitCode, stdout, stderr } = await startOn(protocol, [
        process.execPath,
        WATCHED_COPY,
        ...ends,
        home,
        ...cap,
      ]);
      if (exitCode !== 0) throw new Error(`The copy failed: ${stderr}`);
      return JSON.parse(stdout);
    },
    scale,
  );
}
