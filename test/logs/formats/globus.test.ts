import { expect, it } from 'vitest';
import { loadLog } from '../../../logs/read-log.js';
import { fixture, fixtureText, load } from '../support/logs.js';

const [task] = JSON.parse(fixtureText('globus-tasks.json')).DATA;

it('reads a finished transfer with no setting, and skips the other tasks', async () => {
  expect(await loadLog(fixture('globus-tasks.json'))).toMatchObject({
    records: [
      {
        start: Date.UTC(2026, 2, 2, 1, 15),
        source: 'Lab Store',
        destination: task.destination_endpoint_id,
        tool: 'globus',
        files: 50,
        cc: null,
        p: null,
        pp: null,
        durationSeconds: 100,
        throughputMbps: 400,
      },
    ],
    skipped: 2,
    rejections: [],
  });
});

it("times a task of under a second by the service's own rate", async () => {
  const quick = { ...task, completion_time: task.request_time, effective_bytes_per_second: 1e10 };
  expect((await load(JSON.stringify(quick))).records).toMatchObject([{ durationSeconds: 0.5 }]);
});

it('reads a list of several million characters on one line', async () => {
  const { records, rejections } = await load(JSON.stringify({ DATA: Array(8000).fill(task), total: 8000 }));
  expect([records.length, rejections]).toEqual([8000, []]);
});
