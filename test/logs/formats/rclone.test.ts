import { expect, it, vi } from 'vitest';
import { loadLog } from '../../../logs/read-log.js';
import { fixture, fixtureText, load } from '../support/logs.js';

const [copied, midway, final] = fixtureText('rclone.jsonl').trim().split('\n');
const message = (msg) => JSON.stringify({ time: '2026-03-02T01:15:00Z', level: 'debug', msg });
const run = (...lines) => load(lines.join('\n'), { source: 'a', destination: 'b' });

it("makes one record of a run's statistics, with its files in flight as cc", async () => {
  expect((await loadLog(fixture('rclone.jsonl'))).records).toMatchObject([
    {
      start: Date.UTC(2026, 2, 2, 1, 15),
      source: 'localhost',
      destination: 'vault',
      tool: 'rclone',
      files: 9,
      cc: 2,
      p: null,
      durationSeconds: 8,
      throughputMbps: 100,
    },
  ]);
});

it('tells the runs in one file apart, and carries nothing over', async () => {
  const { records } = await run(
    midway,
    final,
    final.replace('T02', 'T03').replace('"transferTime":8', '"transferTime":0'),
  );
  expect(records).toMatchObject([{ cc: 2 }, { cc: null, destination: 'b', durationSeconds: 10 }]);
});

it('takes the setting from a logged command line', async () => {
  const command = 'Version "v1" starting with parameters ["rclone" "--transfers" "16" "--multi-thread-streams=3"]';
  expect((await run(message(command), final)).records).toMatchObject([{ cc: 16, p: 3 }]);
});

it.each([
  ['is still going', [midway]],
  ['had errors', [final.replace('"errors":0', '"errors":2')]],
  ['moved nothing', [final.replace('100000000', '0')]],
  ['was dry', [message('Skipped copy as --dry-run is set'), final]],
])('skips a run that %s', async (_, lines) => {
  expect(await run(...lines)).toMatchObject({ records: [], skipped: 1, rejections: [] });
});

it('asks for the ends that the log does not name', async () => {
  expect((await load(final)).rejections).toMatchObject([{ line: 1, reason: expect.stringContaining('--source') }]);
});

it('says how to get statistics when there are none', async () => {
  const onWarning = vi.fn();
  await load(copied, { onWarning });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('--stats-log-level'));
});
