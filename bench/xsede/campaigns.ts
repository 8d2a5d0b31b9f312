import { join } from 'node:path';
import { loadLog } from '../../logs/read-log.js';
import type { Setting, TransferRecord } from '../../logs/record.js';
import { groupBy, meanOf } from '../../offline/statistics.js';

/** Three sweeps of Stampede to Gordon, months apart and under different load. */
const CAMPAIGNS = ['SGData', 'SG_2Treal', 'SG_2TData'];

export interface Campaign {
  name: string;
  records: TransferRecord[];
}

/** One dataset of a campaign, with the mean throughput measured at each setting. */
export interface Dataset {
  records: TransferRecord[];
  query: { source: string; destination: string; files: number; bytes: number };
  measured: { setting: Setting; mbps: number }[];
}

export async function loadCampaigns(folder: string): Promise<Campaign[]> {
  const load = async (name: string) => ({ name, records: (await loadLog(join(folder, `${name}.csv`))).records });
  return Promise.all(CAMPAIGNS.map(load));
}

/** The four datasets have mean file sizes near 3 MB, 23 MB, 130 MB and 2 to 3 GB, one to a power of ten. */
export function datasetsOf({ records }: Campaign): Dataset[] {
  const bySize = groupBy(records, ({ files, bytes }) => Math.floor(Math.log10((bytes ?? 0) / (files ?? 1))));
  return [...bySize.values()].flatMap((group) => {
    const first = group[0];
    if (!first?.files || !first.bytes) return [];
    const measured = [...groupBy(group, ({ cc, p, pp }) => `${cc} ${p} ${pp}`).values()].map((runs) => ({
      setting: settingOf(runs[0] ?? first),
      mbps: meanOf(runs, ({ throughputMbps }) => throughputMbps),
    }));
    const { source, destination, files, bytes } = first;
    return [{ records: group, query: { source, destination, files, bytes }, measured }];
  });
}

export const settingOf = ({ cc, p, pp }: TransferRecord): Setting => ({ cc: cc ?? 1, p: p ?? 1, pp: pp ?? 0 });
