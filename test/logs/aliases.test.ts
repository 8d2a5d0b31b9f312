import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadAliases, withDeclared } from '../../logs/aliases.js';
import { ingest } from '../../logs/ingest.js';
import { scratchFolder } from '../support/scratch.js';
import { logFile, storedRecords } from './support/logs.js';

const logFrom = (source) => logFile(`start,source,destination,throughput_mbps\n2026-03-02T01:15:00Z,${source},b,5\n`);

it('joins declarations that share a name, under the latest main name', () => {
  const declared = Object.entries({ a: ['B', 'c'], d: ['e'], Site: ['c', 'E'], b: ['site'] });
  const joined = withDeclared(new Map(), declared);
  expect(Object.fromEntries(joined)).toEqual({ a: 'b', c: 'b', d: 'b', e: 'b', site: 'b' });
});

it('applies to stored records and to later logs', async () => {
  const home = scratchFolder();
  await ingest([logFrom('DTN1')], { home });
  await ingest([], { home, aliases: { "o'site": ['gsiftp://ann:secret@dtn1:2811/', 'dtn2'] } });
  expect(await ingest([logFrom('dtn2')], { home })).toMatchObject({ added: 0, duplicates: 1 });
  expect(await storedRecords(home)).toMatchObject([{ source: "o'site" }]);
  expect([...(await loadAliases(home)).keys()]).toEqual(['dtn1', 'dtn2']);
});

it.each([
  ['{"version": 2}', /aliases.json has format version 2.*Upgrade/],
  ['{"version": 1, "endpoints": {"a": "b"}}', /aliases.json is damaged: expected/],
])('refuses the file %s', async (text, message) => {
  const home = scratchFolder();
  writeFileSync(join(home, 'aliases.json'), text);
  await expect(loadAliases(home)).rejects.toThrow(message);
});
