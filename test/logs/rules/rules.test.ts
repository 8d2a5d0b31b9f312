import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ingest } from '../../../index.js';
import { rulesOf } from '../../../logs/rules/collector.js';
import { endOf } from '../../../logs/rules/rule.js';
import { readRules } from '../../../logs/store/read-rules.js';
import { homeWith, logFile, rucioLog } from '../../agent/eta/logs.js';
import { recordsOf, START } from '../../online/eta/histories.js';
import { scratchFolder } from '../../support/scratch.js';

const file = (job, name, queued, start, end) => ({
  ...{ job, name, source: 'A', destination: 'B', bytes: 1e9 },
  ...{ queuedAt: START + queued * 1000, start: START + start * 1000, end: START + end * 1000 },
});
const FILES = [file('r1', 'a', 0, 30, 50), file('r2', 'b', 10, 35, 60), file('r1', 'c', 1, 40, 90)];
const outline = ({ request, seconds, queueSeconds }) => [request.files, seconds, queueSeconds];

test('the files of a rule join across ingests, count once, and hide the records rebuilt from them', async () => {
  const home = await homeWith(rucioLog(FILES.slice(0, 2)));
  await ingest([rucioLog(FILES)], { home });
  const rules = await readRules(home);
  expect(rules.map(outline)).toEqual([
    [1, 50, 25],
    [2, 90, 30],
  ]);
  expect(rules[1].marks).toEqual([
    { seconds: 50, files: 1, bytes: 1e9 },
    { seconds: 90, files: 2, bytes: 2e9 },
  ]);
  expect(await readRules(home, 1, [{ source: 'a', destination: 'b' }])).toEqual([rules[1]]);
  expect(await readRules(home, 1, [{ source: 'b', destination: 'a' }])).toEqual([]);
});

test('lines stored without a queue time still open, alone and beside newer ones', async () => {
  const home = scratchFolder();
  cpSync('test/fixtures/home-without-queue-times', home, { recursive: true });
  expect((await readRules(home)).map(outline)).toEqual([
    [1, 20, 0],
    [1, 25, 0],
  ]);
  await ingest([rucioLog(FILES)], { home });
  expect((await readRules(home)).map(outline)).toEqual([
    [1, 50, 25],
    [2, 90, 30],
  ]);
});

test('an FTS3 job waits from its submit_time, and an unreadable one loses only the wait', async () => {
  const job = (job_id, submit_time) => ({
    ...{ job_id, submit_time, job_state: 'FINISHED', source_se: 'gsiftp://a', dest_se: 'gsiftp://b' },
    files: [
      {
        file_id: job_id,
        file_state: 'FINISHED',
        filesize: 1e9,
        start_time: '2026-03-01T00:02:00',
        tx_duration: 10 * job_id,
      },
    ],
  });
  const home = await homeWith(logFile(JSON.stringify([job(1, '2026-03-01T00:00:00'), job(2, 'soon')])));
  expect((await readRules(home)).map(outline)).toEqual([
    [1, 130, 120],
    [1, 20, 0],
  ]);
});

test('records with no time follow each other in the order of their log', () => {
  const rules = rulesOf(recordsOf(3, (index) => ({ seconds: 30 - 10 * index, start: null }), { noise: 0 }));
  expect(rules.map(({ seconds }) => seconds)).toEqual([30, 20, 10]);
  expect(rules[2].request.createdAt).toBe(endOf(rules[1]));
});

test('the briefest rule ends after it is made', () => {
  const [rule] = rulesOf(recordsOf(1, () => ({ seconds: 1e-6 })));
  expect(endOf(rule)).toBeGreaterThan(rule.request.createdAt);
});
