import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { settingFlags } from '../../agent/drivers/gridftp/setting-flags.js';
import { RIVALS } from '../../online/rivals/rivals.js';
import { MAIN } from '../support/command.js';
import type { Dataset, Shape } from './datasets.js';
import { type Command, destinationUrl, emptyFolder, type Protocol, ROOT, sourceUrl } from './lab.js';

const RIVAL_COPY = fileURLToPath(new URL('rival-copy.js', import.meta.url));

export interface Contestant {
  name: string;
  /** What it was set to, if anything. */
  setting?: string;
  command(dataset: Dataset, destination: string): Command;
}

/** A real program, at its defaults and at each setting of a sweep. */
export interface Peer {
  name: string;
  defaults: Contestant;
  sweep: Contestant[];
}

/** `history` gives a home for one run. Without it, the home is empty. */
export const xfertune = (protocol: Protocol, history?: () => string, ...flags: string[]): Contestant => ({
  name: history ? 'xfertune, with history' : 'xfertune, no history',
  command: ({ folder }, destination) => {
    const home = history?.() ?? emptyFolder(`${destination}.home`);
    const ends = [sourceUrl(protocol, folder), destinationUrl(protocol, destination)];
    return [process.execPath, MAIN, 'copy', ...ends, '--home', home, '--json', ...flags];
  },
});

/** The rival tuners, each steering xfertune's own copy loop. */
export const rivalTuners = (history: () => string): Contestant[] =>
  RIVALS.map(({ name }) => ({
    name,
    command: ({ folder }, to) => [
      process.execPath,
      RIVAL_COPY,
      name,
      sourceUrl('gridftp', folder),
      destinationUrl('gridftp', to),
      history(),
    ],
  }));

type Knobs = [cc: number, p: number, pp: number];

const SWEEPS: Record<Shape, Knobs[]> = {
  tiny: [
    [16, 1, 8],
    [32, 1, 8],
    [64, 1, 8],
    [128, 1, 8],
  ],
  medium: [
    [8, 1, 8],
    [16, 1, 1],
    [32, 1, 1],
    [64, 1, 1],
    [16, 2, 0],
    [32, 2, 0],
    [32, 4, 0],
  ],
  large: [
    [2, 8, 0],
    [4, 4, 0],
    [8, 2, 0],
    [8, 8, 0],
  ],
  mixed: [
    [8, 4, 8],
    [16, 4, 8],
    [32, 4, 8],
    [32, 8, 8],
  ],
  huge: [
    [1, 8, 0],
    [1, 16, 0],
    [1, 32, 0],
    [1, 64, 0],
  ],
};

export function peersOf(protocol: Protocol, shape: Shape): Peer[] {
  const programs = protocol === 'http' ? HTTP_PROGRAMS : GRIDFTP_PROGRAMS;
  return programs.map(({ name, base, flags }) => {
    const at = (label: string, chosen: string[]): Contestant => ({
      name: `${name}, ${label}`,
      setting: chosen.join(' '),
      command: (dataset, destination) => [name, ...chosen, ...base(dataset, destination)],
    });
    const distinct = new Map(SWEEPS[shape].map((knobs) => [flags(knobs).join(), flags(knobs)]));
    return {
      name,
      defaults: at('defaults', []),
      sweep: [...distinct.values()].map((chosen) => at('best swept', chosen)),
    };
  });
}

interface Program {
  name: string;
  base(dataset: Dataset, destination: string): string[];
  flags(knobs: Knobs): string[];
}

function listFile(lines: string[]): string {
  const path = join(ROOT, 'list');
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

// Programs that take a list are handed one, while xfertune has to read the folder.
const urlsOf = ({ folder, names }: Dataset): string[] => names.map((name) => sourceUrl('http', folder) + name);

const GRIDFTP_PROGRAMS: Program[] = [
  {
    name: 'globus-url-copy',
    base: ({ folder, names }, to) => [
      '-fast',
      '-f',
      listFile(names.map((name) => `${sourceUrl('gridftp', folder)}${name} ${destinationUrl('gridftp', to)}${name}`)),
    ],
    flags: ([cc, p, pp]) => settingFlags({ cc, p, pp }).slice(1),
  },
];

const HTTP_PROGRAMS: Program[] = [
  {
    name: 'aria2c',
    base: (dataset, to) => ['--quiet', '--file-allocation=none', '-d', to, '-i', listFile(urlsOf(dataset))],
    flags: ([cc, p]) => [`-j${cc}`, `-x${Math.min(p, 16)}`, `-s${Math.min(p, 16)}`, '-k1M'],
  },
  {
    name: 'rclone',
    // Space that it had only reserved would count as written when it is cut off.
    base: ({ folder }, to) => [
      'copy',
      '--config',
      '/dev/null',
      '--local-no-preallocate',
      '--http-url',
      sourceUrl('http', folder),
      ':http:',
      to,
    ],
    // Its HEAD for each file slows small files, and without it rclone cannot split large ones.
    flags: ([cc, p]) => [
      `--transfers=${cc}`,
      `--checkers=${Math.max(8, cc)}`,
      ...(p > 1 ? [`--multi-thread-streams=${p}`, '--multi-thread-cutoff=1M'] : ['--http-no-head']),
    ],
  },
  {
    name: 'curl',
    base: (dataset, to) => [
      '--parallel',
      '--silent',
      '--fail',
      '--remote-name-all',
      '--output-dir',
      to,
      '-K',
      listFile(urlsOf(dataset).map((url) => `url = ${url}`)),
    ],
    flags: ([cc, p]) => ['--parallel-immediate', '--parallel-max', String(cc * p)],
  },
];
