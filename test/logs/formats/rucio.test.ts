import { expect, it } from 'vitest';
import { loadLog } from '../../../logs/read-log.js';
import { fixture, fixtureText, load } from '../support/logs.js';

it('joins a done event to its rule, and times it from its start, past 24 hours too', async () => {
  expect(await loadLog(fixture('rucio-events.jsonl'))).toMatchObject({
    files: [
      {
        start: Date.UTC(2026, 2, 1, 1, 15),
        end: Date.UTC(2026, 2, 2, 1, 15, 8),
        source: 'SITE_A',
        destination: 'SITE_B',
        tool: 'fts',
        job: 'rule-1',
        bytes: 4e6,
        p: null,
      },
    ],
    skipped: 3,
    rejections: [],
  });
});

it('reads an event that monitoring has flattened and given times in milliseconds', async () => {
  const data = { event_type: 'transfer-done', src_rse: 'A', dst_rse: 'B', bytes: 5 };
  const { files } = await load(JSON.stringify({ data: { ...data, started_at: 1.7e12, transferred_at: 1.7e12 + 40 } }));
  expect(files).toMatchObject([{ source: 'A', start: 1.7e12, end: 1.7e12 + 40 }]);
});

it('reads the ATLAS columns, and skips a request that never ran', async () => {
  const start = Date.UTC(2026, 2, 14, 1, 15);
  expect(await loadLog(fixture('atlas.csv'))).toMatchObject({
    files: [
      { start, end: start + 8000, source: 'SITE_A', name: 'r1', job: 'rule-1', user: 'ann', bytes: 4e6 },
      { name: 'r3', job: null },
    ],
    skipped: 1,
  });
});

it('does not take a time that the file stops in for a whole one', async () => {
  const { rejections } = await load(fixtureText('atlas.csv').slice(0, -':10\n'.length));
  expect(rejections).toMatchObject([{ line: 4, reason: 'the last line is cut short' }]);
});
