import { expect, it } from 'vitest';
import { ingest } from '../../logs/ingest.js';
import { scratchFolder } from '../support/scratch.js';
import { exported, finishedCopy, fixture, fixtureText, logFile, storedRecords } from './support/logs.js';
import { recordAt } from './support/record.js';

it('prints the native columns and then the tool', async () => {
  const home = scratchFolder();
  const [header, row] = fixtureText('native.csv').split('\n');
  expect(await exported(home)).toBe(`${header},tool\n`);
  await ingest([fixture('native.csv')], { home, tool: 'http' });
  expect((await exported(home)).split('\n').slice(0, 2)).toEqual([`${header},tool`, `${row},http`]);
});

it('adds nothing to its own home, and makes an equal one from a fresh home', async () => {
  const [home, fresh] = [scratchFolder(), scratchFolder()];
  await ingest(['sweep-old.csv', 'native.csv', 'sweep.csv'].map(fixture), { home });
  await finishedCopy(home, [
    recordAt(0.1 + 0.2),
    recordAt(500, { bandwidthMbps: 100, start: 1e12 + 0.5 }),
    recordAt(1e-7, { source: '=SUM(1,"2")', destination: "'-x", tool: '+a' }),
  ]);
  const text = await exported(home);
  expect(text).toContain(`,"'=SUM(1,""2"")",''-x,`);
  expect(await ingest([logFile(text)], { home })).toMatchObject({ added: 0, duplicates: 12, rejected: 0 });
  await ingest([logFile(text)], { home: fresh });
  expect(await exported(fresh)).toBe(text);
  expect(await storedRecords(fresh)).toEqual(await storedRecords(home));
});
