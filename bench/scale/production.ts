// Generated logs of the kind that servers keep: each path at one setting, with facts missing.
import type { Setting, TransferRecord } from '../../logs/record.js';
import { meanOf } from '../../offline/statistics.js';
import { train } from '../../offline/train.js';
import { type Chance, chanceOf } from './chance.js';
import { busynessAt, drawMbps, generateDay, type Habits } from './generate.js';
import { type GeneratedPath, generatePaths } from './network.js';
import { ask, quality } from './score.js';

const NO_LINK = { bandwidthMbps: null, rttMs: null, bufferBytes: null };

/** Whoever set the path up chose once. */
function choose(_: Chance, path: GeneratedPath): Setting {
  const chance = chanceOf(Math.round(path.typicalFileBytes));
  return { cc: chance.oneOf([1, 2, 4, 8, 20]), p: chance.oneOf([1, 4]), pp: chance.oneOf([0, 0, 4]) };
}

/** Overlaps give cc only roughly, and one record in ten has no setting at all. */
function fromOverlaps(record: TransferRecord, chance: Chance): TransferRecord {
  const cc = Math.max(1, Math.round(Math.min(record.cc ?? 1, record.files ?? 1) * chance.factor(0.15)));
  return { ...record, ...NO_LINK, pp: null, ...(chance.uniform() < 0.1 ? { cc: null, p: null } : { cc }) };
}

export const PRODUCTION_LOGS: Record<string, Habits> = {
  'one setting, all facts': { choose },
  'one setting, no pp or link facts': { choose, log: (record) => ({ ...record, ...NO_LINK, pp: null }) },
  'cc from overlaps, no pp or link facts': { choose, log: fromOverlaps },
};

/** Learns from a record a day on each path, then runs a new transfer at each recommended setting. */
export function tryProduction(
  habits: Habits,
  { paths: pathCount, days, seed }: { paths: number; days: number; seed: number },
) {
  const paths = generatePaths(pathCount, seed);
  const traffic = { paths, recordsPerDay: pathCount, seed, habits };
  const answers = ask(
    train(Array.from({ length: days }, (_, day) => generateDay(traffic, day)).flat()),
    paths,
    25 * pathCount,
  );
  const chance = chanceOf(seed);
  const sides = answers.flatMap((answer) => {
    const { path, fileBytes, lowMbps, highMbps } = answer;
    const mbps = drawMbps(path, answer, fileBytes, chance.factor(0.5) * busynessAt(chance.uniform()), chance);
    return lowMbps === null || highMbps === null ? [] : [Number(mbps > highMbps) - Number(mbps < lowMbps)];
  });
  return {
    ofBest: quality(answers).mean,
    loggedOfBest: meanOf(answers, ({ path, shareOfBest }) => shareOfBest(habits.choose(chance, path))),
    withBand: sides.length / answers.length,
    inBand: meanOf(sides, (side) => Number(side === 0)),
    aboveBand: meanOf(sides, (side) => Number(side > 0)),
  };
}
