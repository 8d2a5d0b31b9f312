import { join } from 'node:path';
import { loadLog } from '../../logs/read-log.js';
import type { TransferRecord } from '../../logs/record.js';
import { train } from '../../offline/train.js';
import { type Case, casesOf } from '../../online/replay/evaluate.js';

/** Three sweeps of Stampede to Gordon, months apart and under different load. */
export const CAMPAIGNS = ['SGData', 'SG_2Treal', 'SG_2TData'];

/** Some logs to learn from, and the datasets of others to be scored on. */
export interface Split {
  name: string;
  training: TransferRecord[];
  cases: Case[];
}

/** Reads from the folder that the command line names. */
export async function loadCampaign(name: string): Promise<TransferRecord[]> {
  return (await loadLog(join(process.argv[2] ?? '../shared/data/xsede', `${name}.csv`))).records;
}

export async function splitOf(name: string, trainOn: string[], testOn: string[]): Promise<Split> {
  const training = (await Promise.all(trainOn.map(loadCampaign))).flat();
  return { name, training, cases: casesOf(train(training), await Promise.all(testOn.map(loadCampaign))) };
}

export function eachCampaignLeftOut(): Promise<Split[]> {
  const othersThan = (name: string) => CAMPAIGNS.filter((other) => other !== name);
  return Promise.all(CAMPAIGNS.map((name) => splitOf(name, othersThan(name), [name])));
}

/** The training logs have nothing of the tested path. */
export const eachPathLeftOut = (): Promise<Split[]> =>
  Promise.all([
    splitOf('Blacklight', CAMPAIGNS, ['SBData']),
    splitOf('Gordon', ['SBData'], CAMPAIGNS),
    splitOf('Oasis', CAMPAIGNS, ['sg5-25M', 'sg100M', 'sg1G']),
  ]);

export const round = (value: number | null): number | null => (value === null ? null : Number(value.toFixed(3)));
