// A SIMULATION, and no model of any real system: rules arrive at a few links, each with a fixed number of slots that
// serve files first come, first served. Arrivals swell by day and come in bursts, and each link's rate drifts.
import type { FileTransfer } from '../../logs/file-transfer.js';
import { rulesOf } from '../../logs/rules/collector.js';
import type { Rule } from '../../logs/rules/rule.js';
import { linesOf } from '../../logs/transfers/rebuild.js';
import { type Random, seededRandom } from '../../online/replay/random.js';

export interface Simulation {
  rules: number;
  links?: number;
  seed?: number;
  /** The mean share of a link's slots that is busy. */
  utilisation?: number;
}

const START = Date.UTC(2026, 0, 1);
const DAY_SECONDS = 86_400;
const SLOTS = 8;
const FILE_COUNTS = [1, 1, 2, 4, 6, 10, 20, 20, 20, 50];
const MEAN_FILES = FILE_COUNTS.reduce((sum, count) => sum + count) / FILE_COUNTS.length;
const FILE_BYTES = { median: 5e8, betweenRules: 0.8, withinRule: 0.3 };
const SECONDS_PER_FILE = 3;
/** The scheduler looks at the queue so often. */
const POLL_SECONDS = 10;

export const simulatedRules = (simulation: Simulation): Rule[] => {
  const { rules, links = 4, seed = 1, utilisation = 0.6 } = simulation;
  const random = seededRandom(seed);
  return Array.from({ length: links }, (_, link) =>
    rulesOf([], linesOf(simulatedFiles(link, Math.ceil(rules / links), utilisation, random), new Map())),
  ).flat();
};

export function simulatedFiles(link: number, rules: number, utilisation: number, random: Random): FileTransfer[] {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const bytesPerSecond = 1e7 * (1 + (link % 4));
  const meanBytes = FILE_BYTES.median * Math.exp((FILE_BYTES.betweenRules ** 2 + FILE_BYTES.withinRule ** 2) / 2);
  const meanGap = (MEAN_FILES * (SECONDS_PER_FILE + meanBytes / bytesPerSecond)) / SLOTS / utilisation;
  const freeAt = new Array<number>(SLOTS).fill(0);
  const path = { source: `SITE-${link}`, destination: 'SITE-T0', tool: 'fts' };
  const files: FileTransfer[] = [];
  let [now, load] = [0, 0];
  for (let rule = 0; rule < rules; rule++) {
    const busyness = 1 + 0.4 * Math.sin((2 * Math.PI * now) / DAY_SECONDS);
    const gap = (-Math.log(1 - random()) * meanGap * (random() < 0.2 ? 0.1 : 1.225)) / busyness;
    now += gap;
    const kept = Math.exp(-gap / 7200);
    load = kept * load + 0.25 * Math.sqrt(1 - kept ** 2) * normal();
    const typicalBytes = FILE_BYTES.median * Math.exp(FILE_BYTES.betweenRules * normal());
    const count = FILE_COUNTS[Math.floor(random() * FILE_COUNTS.length)] as number;
    for (let file = 0; file < count; file++) {
      const bytes = Math.round(typicalBytes * Math.exp(FILE_BYTES.withinRule * normal()));
      const slot = freeAt.indexOf(Math.min(...freeAt));
      const start = Math.max(freeAt[slot] as number, Math.ceil(now / POLL_SECONDS) * POLL_SECONDS);
      const end = start + SECONDS_PER_FILE + (bytes / bytesPerSecond) * Math.exp(load + 0.1 * normal());
      freeAt[slot] = end;
      files.push({
        ...path,
        ...{ queuedAt: START + 1000 * now, start: START + 1000 * start, end: START + 1000 * end, bytes },
        ...{
          name: `${rule}-${file}`,
          job: `rule-${link}-${rule}`,
          loggedBy: null,
          user: null,
          p: null,
          bufferBytes: null,
        },
      });
    }
  }
  return files;
}

/** Some files as a table of Rucio's requests. */
export function rucioTable(files: FileTransfer[]): string {
  const rows = files.map(({ name, job, source, destination, bytes, queuedAt, start, end }) => {
    const times = [queuedAt ?? start, start, end].map((time) => new Date(time).toISOString());
    return `${[name, job, source, destination, bytes, ...times]}\n`;
  });
  return `id,rule_id,src_name,dst_name,bytes,created_at,started_at,transferred_at\n${rows.join('')}`;
}
