import { KNOWLEDGE_VERSION, type Knowledge } from './knowledge.js';
import { PARTS, PASSING_PARTS } from './load/track/track.js';
import { type Axes, gridSize } from './surface/grid.js';
import { holdsValues } from './surface/packing.js';

type Check = (value: unknown) => boolean;

/** Checked by hand, because loading a schema library would take longer than the whole of `recommend`. */
export function isKnowledge(value: unknown): value is Knowledge {
  return shape({
    version: (version) => version === KNOWLEDGE_VERSION,
    records: count,
    histories: listOf(history),
    aliases,
  })(value);
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function shape(fields: Record<string, Check>): Check {
  const checks = Object.entries(fields);
  return (value) => isObject(value) && checks.every(([name, check]) => check(value[name]));
}

const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const orNull =
  (check: Check): Check =>
  (value) =>
    value === null || check(value);
const text: Check = (value) => typeof value === 'string';
const flag: Check = (value) => typeof value === 'boolean';
const positive: Check = (value) => Number.isFinite(value) && Number(value) > 0;
const count: Check = (value) => Number.isFinite(value) && Number(value) >= 0;
const axisOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((knot, index) => check(knot) && !(knot <= value[index - 1]));

const aliases: Check = (value) => value === undefined || (isObject(value) && Object.values(value).every(text));
const setting = shape({ cc: positive, p: positive, pp: count });
const axes = shape({ cc: axisOf(positive), p: axisOf(positive), pp: axisOf(count) });
const description = shape({
  fileBytes: orNull(positive),
  bytes: orNull(positive),
  records: positive,
  settings: positive,
  ppKnown: flag,
  model: shape({
    perStream: positive,
    perRequest: positive,
    perFile: positive,
    capacityMbps: positive,
    overloadStreams: positive,
    sharpness: positive,
  }),
  best: shape({ setting, mbps: positive }),
  samplingRegion: listOf(count),
  knots: axes,
});

function cluster(value: unknown): boolean {
  if (!isObject(value) || !description(value)) return false;
  const size = gridSize(value.knots as Axes);
  const grid = shape({
    low: Number.isFinite,
    step: count,
    digits: (digits) => typeof digits === 'string' && holdsValues(digits, size),
  });
  const surface = { logMbps: grid, spread: grid, peak: orNull(setting) };
  const level = shape({ ...surface, share: positive });
  return shape({ logCounts: grid, doubt: grid, overall: shape(surface), levels: listOf(level) })(value);
}

const sized =
  (length: number, check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.length === length && value.every(check);

const loadTrack = shape({
  variances: shape({ noise: positive, passing: sized(PASSING_PARTS, count), daily: count }),
  at: Number.isFinite,
  means: sized(PARTS, Number.isFinite),
  covariance: sized((PARTS * (PARTS + 1)) / 2, Number.isFinite),
  score: shape({ readings: count, forecastMiss: count, usualMiss: count }),
});

const history = shape({
  source: text,
  destination: text,
  tool: orNull(text),
  link: shape({ bandwidthMbps: orNull(positive), rttMs: orNull(positive), bufferBytes: orNull(positive) }),
  current: flag,
  records: count,
  newestAt: (time) => time === undefined || (typeof time === 'number' && !Number.isNaN(new Date(time).getTime())),
  maxStreams: count,
  clusters: listOf(cluster),
  load: (load) => load === undefined || loadTrack(load),
});
