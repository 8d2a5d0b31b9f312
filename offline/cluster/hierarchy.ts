import type { TransferRecord } from '../../logs/record.js';
import { type Link, logRtt } from '../knowledge.js';
import { median } from '../statistics.js';
import { groupSimilar } from './group-similar.js';

interface HasRecord {
  record: TransferRecord;
}

/** Splits the transfers of one path, in time order, wherever its link changed. */
export function groupByLink<T extends HasRecord>(transfers: T[], seed: number): T[][] {
  const first = (fact: keyof Link) => transfers.find(({ record }) => positive(record[fact]))?.record[fact] ?? null;
  let link: Link = { bandwidthMbps: first('bandwidthMbps'), rttMs: first('rttMs'), bufferBytes: first('bufferBytes') };
  return groupSimilar(
    transfers,
    ({ record }) => {
      link = updatedLink(link, record);
      return linkFeatures(link);
    },
    seed,
  );
}

/** Splits the transfers of one link by mean file size. Those of unknown size form a group of their own. */
export function groupByFileSize<T extends HasRecord>(transfers: T[], seed: number): T[][] {
  const sized = transfers.filter(({ record }) => fileBytesOf(record) !== null);
  const unsized = transfers.filter(({ record }) => fileBytesOf(record) === null);
  const groups = groupSimilar(sized, ({ record }) => [Math.log(fileBytesOf(record) ?? 1)], seed);
  return unsized.length > 0 ? [...groups, unsized] : groups;
}

export function typicalLink(transfers: { record: Link }[]): Link {
  const typical = (fact: keyof Link) => median(transfers.map(({ record }) => positive(record[fact])));
  return { bandwidthMbps: typical('bandwidthMbps'), rttMs: typical('rttMs'), bufferBytes: typical('bufferBytes') };
}

/** A fact that is not told is taken to be as it was, so that its absence sets no record apart. */
export const updatedLink = (before: Link, told: Link): Link => ({
  bandwidthMbps: positive(told.bandwidthMbps) ?? before.bandwidthMbps,
  rttMs: positive(told.rttMs) ?? before.rttMs,
  bufferBytes: positive(told.bufferBytes) ?? before.bufferBytes,
});

export const linkFeatures = ({ bandwidthMbps, rttMs, bufferBytes }: Link): number[] => [
  Math.log(bandwidthMbps ?? 1),
  logRtt(rttMs ?? 0),
  Math.log(bufferBytes ?? 1),
];

export const fileBytesOf = ({ files, bytes }: TransferRecord): number | null => (files && bytes ? bytes / files : null);

const positive = (value: number | null): number | null => (value !== null && value > 0 ? value : null);
