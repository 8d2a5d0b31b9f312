import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presentKnowledge } from '../../agent/present-knowledge.js';
import { gatherReport } from '../../agent/report/gather/gather.js';
import { openBatchLog } from '../../logs/store/batch-log.js';
import { analyze } from '../../offline/analyze.js';
import { loadKnowledge } from '../../offline/knowledge-file.js';
import { HOUR_MS, officeHours, underLoad } from '../offline/histories.js';
import { scratchFolder } from '../support/scratch.js';

async function logged(home, records) {
  const log = openBatchLog(home);
  for (const record of records) await log.append(record);
  await log.close();
}

test('the load follows the copies since the analysis, whatever a damaged log holds, as the next analysis does', async () => {
  const home = await scratchFolder();
  const records = underLoad(officeHours, { end: Date.now() - HOUR_MS });
  await logged(home, records.slice(0, -10));
  await analyze({ home });
  await logged(home, records.slice(-10));
  const trackOf = ({ histories }) => histories[0].load;
  expect(trackOf(await loadKnowledge(home)).at).toBe(records.at(-11).start);

  const [{ forecast }] = (await gatherReport({ home })).paths;
  const at = (hour) =>
    forecast.points.find(([time]) => new Date(time).getUTCHours() === hour && time > Date.now() + 12 * HOUR_MS);
  const [[, noon, low, high, earned], [, night]] = [at(13), at(1)];
  expect([noon < 0.6 * night, low < noon, noon < high, earned]).toEqual([true, true, true, true]);

  const present = trackOf(await presentKnowledge(home));
  expect(present.at).toBe(records.at(-1).start);
  expect((await analyze({ home })).recordsRead).toBe(10);
  const next = trackOf(await loadKnowledge(home));
  for (const [part, mean] of next.means.entries()) expect(present.means[part]).toBeCloseTo(mean, 1);

  await writeFile(join(home, 'records', 'batches', 'damaged.jsonl'), 'not a record\n');
  expect(trackOf(await presentKnowledge(home))).toEqual(next);
});
