import { expect, it, vi } from 'vitest';
import { loadLog } from '../../../logs/read-log.js';
import { fixture, fixtureText, load } from '../support/logs.js';

const job = JSON.parse(fixtureText('fts-job.json'));
const start = Date.UTC(2026, 2, 2, 1, 15);

it('reads the finished files of a job, without the time in the queue', async () => {
  expect(await loadLog(fixture('fts-job.json'))).toMatchObject({
    files: [
      { start, end: start + 2500, source: 'se1.example.org', tool: 'fts', job: 'job-1', p: 8, bufferBytes: null },
    ],
    skipped: 1,
  });
});

it('times a file by its rate in MiB/s, and failing that by its finish', async () => {
  const file = { ...job.files[0], tx_duration: 0 };
  const { files } = await load(JSON.stringify([file, { ...file, throughput: null }]));
  expect(files.map(({ end }) => end - start)).toEqual([2500, 9000]);
});

it('says what to save instead of jobs without their files', async () => {
  const onWarning = vi.fn();
  expect(await load(JSON.stringify([{ ...job, files: undefined }]), { onWarning })).toMatchObject({ skipped: 1 });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('/jobs/ID/files'));
});
