import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { saveAliases } from '../../../logs/aliases.js';
import { ingest } from '../../../logs/ingest.js';
import { openBatchLog } from '../../../logs/store/batch-log.js';
import { compactStore } from '../../../logs/store/compact.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { openStore } from '../../../logs/store/read.js';
import { scratchFolder } from '../../support/scratch.js';
import { finishedCopy, logFile, logOfRates } from '../support/logs.js';
import { recordAt } from '../support/record.js';

async function ratesIn(chunks) {
  const rates = [];
  for await (const records of chunks) rates.push(...records.map((record) => record.throughputMbps));
  return rates;
}

/** Each call gives the rates stored since the last, or null if it has to start again. */
async function follower(home) {
  const first = await openStore(home);
  await first.close();
  let cursor = first.cursor;
  return async () => {
    const store = await openStore(home);
    const reading = await store.since(JSON.parse(JSON.stringify(cursor)));
    const rates = reading && (await ratesIn(reading.chunks));
    expect(reading?.count).toBe(rates?.length);
    cursor = store.cursor;
    await store.close();
    return rates;
  };
}

it('gives each record once, though it moves from a batch log into a segment', async () => {
  const home = scratchFolder();
  const next = await follower(home);
  await ingest([logOfRates([1, 2])], { home });
  const copy = openBatchLog(home);
  await copy.append(recordAt(3));
  expect(await next()).toEqual([1, 2, 3]);
  await copy.append(recordAt(4));
  expect(await next()).toEqual([4]);
  await copy.append(recordAt(5));
  await copy.close();
  await finishedCopy(home, [recordAt(6)]);
  await compactStore(home);
  await ingest([logOfRates([2, 7])], { home });
  expect(await next()).toEqual([5, 6, 7]);
  expect(await next()).toEqual([]);
});

it('no longer holds once a segment has gone or the aliases have changed', async () => {
  const home = scratchFolder();
  await ingest([logOfRates([1])], { home });
  const next = await follower(home);
  const { segments } = layoutOf(home);
  rmSync(join(segments, readdirSync(segments)[0]));
  await ingest([logOfRates([2])], { home });
  expect(await next()).toBeNull();
  await saveAliases(home, new Map([['a', 'alpha']]));
  expect(await next()).toBeNull();
  expect(await next()).toEqual([]);
});

it('reads the records of given paths only, by any of their names', async () => {
  const home = scratchFolder();
  await ingest([logFile("source,destination,throughput_mbps\na,o'b,1\nc,d,2\nA2,O'B,3\na,d,4\nc,o'b,5\n")], { home });
  await finishedCopy(home, [recordAt(6), recordAt(7, { source: 'a2', destination: "o'b" })]);
  await saveAliases(home, new Map([['a2', 'a']]));
  const store = await openStore(home);
  const paths = [
    { source: 'A', destination: "o'b" },
    { source: 'c', destination: 'd' },
  ];
  expect(await ratesIn(store.ofPaths(paths))).toEqual([1, 2, 3, 7]);
  await store.close();
});
