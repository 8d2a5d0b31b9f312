import type { TransferRecord } from '../../logs/record.js';
import { type Link, logRtt } from '../knowledge.js';
import { median } from '../statistics.js';
import { groupSimilar } from './group-similar.js';

interface HasRecord {
  record: TransferRecord;
}

/** Splits the transfers of one path wherever its link changed. A fact that a record lacks does not set it apart. */
export function groupByLink<T extends HasRecord>(transfers: T[], seed: number): T[][] {
  const usual = typicalLink(transfers);
  const features = ({ record }: T): number[] => [
    Math.log(positive(record.bandwidthMbps) ?? usual.bandwidthMbps ?? 1),
    logRtt(positive(record.rttMs) ?? usual.rttMs ?? 0),
    Math.log(positive(record.bufferBytes) ?? usual.bufferBytes ?? 1),
  ];
  return groupSimilar(transfers, features, seed);
}

/** Splits the transfers of one link by mean file size. Those of unknown size form a group of their own. */
export function groupByFileSize<T extends HasRecord>(transfers: T[], seed: number): T[][] {
  const sized = transfers.filter(({ record }) => fileBytesOf(record) !== null);
  const unsized = transfers.filter(({ record }) => fileBytesOf(record) === null);
  const groups = groupSimilar(sized, ({ record }) => [Math.log(fileBytesOf(record) ?? 1)], seed);
  return unsized.length > 0 ? [...groups, unsized] : groups;
}

export function typicalLink(transfers: HasRecord[]): Link {
  const typical = (fact: keyof Link) => median(transfers.map(({ record }) => positive(record[fact])));
  return { bandwidthMbps: typical('bandwidthMbps'), rttMs: typical('rttMs'), bufferBytes: typical('bufferBytes') };
}

export const fileBytesOf = ({ files, bytes }: TransferRecord): number | null => (files && bytes ? bytes / files : null);

const positive = (value: number | null): number | null => (value !== null && value > 0 ? value : null);
