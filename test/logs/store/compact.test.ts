import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compactStore } from '../../../logs/store/compact.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { scratchFolder } from '../../support/scratch.js';
import { firstOutputOf, startActor } from '../support/child.js';
import { finishedCopy, storedRecords } from '../support/logs.js';
import { recordAt } from '../support/record.js';

it('leaves an empty home alone', async () => {
  const home = scratchFolder();
  await compactStore(home);
  expect(readdirSync(home)).toEqual([]);
});

it('folds the logs of finished and killed copies, but not of a running one', async () => {
  const home = scratchFolder();
  const { batchLogs, segments } = layoutOf(home);
  const records = [recordAt(2), recordAt(1), recordAt(3)];
  await finishedCopy(home, records.slice(0, 2));
  const running = startActor(['endlessCopy', home, 3]);
  await firstOutputOf(running);

  await compactStore(home);
  await compactStore(home);
  expect(readdirSync(batchLogs).filter((name) => name.endsWith('.jsonl'))).toHaveLength(1);
  expect(readdirSync(segments)).toHaveLength(1);
  expect(await storedRecords(home)).toEqual(records);

  running.kill('SIGKILL');
  await running;
  await compactStore(home);
  expect(readdirSync(batchLogs)).toEqual([]);
  expect(await storedRecords(home)).toEqual(records);
});
