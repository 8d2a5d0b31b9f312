// Generated logs, not measured ones. Datasets vary continuously, load follows the hour and the day, and some runs stall.
import type { Setting, TransferRecord } from '../../logs/record.js';
import { clamp, sumOf } from '../../offline/statistics.js';
import { type Chance, chanceOf } from './chance.js';
import { type GeneratedPath, trueMbps } from './network.js';

const DAY_MS = 86_400_000;
const FIRST_DAY = Date.UTC(2026, 0, 1);
/** The median of `busynessAt`. */
export const USUAL_BUSYNESS = 0.5;

/** How the users of a path choose a setting, and what its log tells. */
export interface Habits {
  choose(chance: Chance, path: GeneratedPath): Setting;
  /** By default, the truth. */
  log?(record: TransferRecord, chance: Chance): TransferRecord;
}

/** Users who try all sorts of settings, as people and tuners together do. */
export const VARIED: Habits = {
  choose: (chance) => ({
    cc: chance.uniform() < 0.7 ? chance.oneOf([1, 2, 4, 8, 16, 32, 64]) : Math.round(chance.between(1, 64)),
    p: chance.oneOf([1, 2, 4, 4, 8, 16]),
    pp: chance.oneOf([0, 1, 4, 16]),
  }),
};

export interface Traffic {
  paths: GeneratedPath[];
  recordsPerDay: number;
  seed: number;
  habits?: Habits;
}

/** One day's records in time order. Every path has some, and the busiest about ten times as many as the quietest. */
export function generateDay({ paths, recordsPerDay, seed, habits = VARIED }: Traffic, day: number): TransferRecord[] {
  const chance = chanceOf(seed * 100_003 + day);
  const popularity = (index: number) => 1 / (index + 1 + paths.length / 9);
  const spare = recordsPerDay - paths.length;
  const whole = sumOf(paths, (_, index) => popularity(index));
  let owed = 0.5;
  const records = paths.flatMap((path, index) => {
    owed += 1 + (spare * popularity(index)) / whole;
    const count = Math.floor(owed);
    owed -= count;
    const weather = chance.factor(0.5);
    return Array.from({ length: count }, () => {
      const time = day + chance.uniform();
      return generateRecord(path, habits, time, weather * busynessAt(time + index / 24), chance);
    });
  });
  return records.sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
}

/** A mean file size of the kind that the path carries. */
export const drawFileBytes = (path: GeneratedPath, chance: Chance): number =>
  clamp(path.typicalFileBytes * chance.factor(2), 1e4, 5e10);

/** What one transfer achieves. */
export function drawMbps(
  path: GeneratedPath,
  setting: Setting,
  fileBytes: number,
  busyness: number,
  chance: Chance,
): number {
  const stall = chance.uniform() < 0.02 ? chance.between(0.2, 1) : 1;
  return Math.min(path.bandwidthMbps, trueMbps(path, setting, fileBytes, busyness) * stall * chance.factor(0.12));
}

export const busynessAt = (days: number): number => USUAL_BUSYNESS * (1 + 0.9 * Math.sin(2 * Math.PI * days));

function generateRecord(
  path: GeneratedPath,
  habits: Habits,
  days: number,
  busyness: number,
  chance: Chance,
): TransferRecord {
  const fileBytes = drawFileBytes(path, chance);
  const files = Math.ceil(Math.min(1e5, (2e10 * chance.factor(1.5)) / fileBytes));
  const bytes = Math.round(files * fileBytes);
  const setting = habits.choose(chance, path);
  const throughputMbps = drawMbps(path, { ...setting, cc: Math.min(setting.cc, files) }, fileBytes, busyness, chance);
  const record = {
    start: Math.round(FIRST_DAY + days * DAY_MS),
    source: path.source,
    destination: path.destination,
    tool: null,
    bandwidthMbps: path.bandwidthMbps,
    rttMs: Number((path.rttMs * chance.factor(0.04)).toFixed(1)),
    bufferBytes: path.bufferBytes,
    files,
    bytes,
    ...setting,
    durationSeconds: (bytes * 8) / 1e6 / throughputMbps,
    throughputMbps,
  };
  return habits.log?.(record, chance) ?? record;
}
