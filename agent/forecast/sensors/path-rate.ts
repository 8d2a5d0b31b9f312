import { mainName } from '../../../logs/aliases.js';
import { resolveHome } from '../../../logs/home.js';
import { openStore, type Store } from '../../../logs/store/read.js';
import { meanOf } from '../../../offline/statistics.js';
import { isUrl, toLocation } from '../../location.js';
import { endpointNames } from '../../path-query.js';
import type { Reader } from './sensor.js';

/**
 * The mean Mbps of the path's records that were stored since the last reading. A running copy stores one for each
 * batch. Transfers that ended before the sensor started are history, however late their log is read.
 */
export async function pathRate(source: string, destination: string, home?: string): Promise<Reader> {
  const startedAt = Date.now();
  const [sources, destinations] = [namesOf(source), namesOf(destination)];
  let cursor = await withStore(home, async (store) => store.cursor);
  return () =>
    withStore(home, async (store) => {
      const aliases = new Map(Object.entries(store.aliases));
      const isAmong = (names: string[], name: string): boolean =>
        names.some((each) => mainName(aliases, each).toLowerCase() === name.toLowerCase());
      const rates: number[] = [];
      for await (const records of (await store.since(cursor))?.chunks ?? []) {
        for (const record of records) {
          const isRecent = (record.start ?? 0) + 1000 * (record.durationSeconds ?? 0) >= startedAt;
          const isOnPath = isAmong(sources, record.source) && isAmong(destinations, record.destination);
          if (isRecent && isOnPath) rates.push(record.throughputMbps);
        }
      }
      cursor = store.cursor;
      return rates.length > 0 ? meanOf(rates, (rate) => rate) : null;
    });
}

const namesOf = (text: string): string[] =>
  isUrl(text) || /^[./]/.test(text) ? endpointNames(toLocation(text)) : [text.trim()];

async function withStore<T>(home: string | undefined, read: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStore(resolveHome(home));
  return read(store).finally(() => store.close());
}
