import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, ingest } from '../../../index.js';
import { acquireLock } from '../../../logs/lock.js';
import { layoutOf } from '../../../logs/store/layout.js';
import { scratchFolder } from '../../support/scratch.js';
import { RECORD, serving, storedIn } from '../../support/serving.js';

const at = (minute) => ({ ...RECORD, start: `2026-03-02T02:${10 + minute}:00Z` });

test('stores a record once, however it comes, and keeps it through a kill', async () => {
  const home = scratchFolder();
  writeFileSync(join(home, 'log.json'), JSON.stringify(at(0)));
  await ingest([join(home, 'log.json')], { home });
  const { post, process } = await serving(home);
  expect((await post([at(0), at(1), at(1)])).json).toEqual({ added: 1, duplicates: 2 });
  const racing = await Promise.all([post(at(2)), post(at(2)), post(at(2))]);
  expect(racing.map(({ json }) => json.added).sort()).toEqual([0, 0, 1]);

  await analyze({ home });
  const lines = `\uFEFF${[1, 2, 3].map((minute) => JSON.stringify(at(minute))).join('\r\n')}`;
  const last = await post(Buffer.from(lines, 'utf16le'), { 'content-type': 'application/x-ndjson' });
  process.kill('SIGKILL');
  expect(last.json).toEqual({ added: 1, duplicates: 2 });
  await process;
  expect(await storedIn(home)).toHaveLength(4);
});

test('refuses the whole of a bad post, and names the field', async () => {
  const home = scratchFolder();
  const { post } = await serving(home);
  const faults = [
    [{ cc: 0 }, 'cc'],
    [{ start: 'last week' }, 'start'],
    [{ destination: undefined }, 'destination'],
    [{ duration_s: null }, 'throughput_mbps'],
    [{ bandwidth_mbps: 10 }, 'throughput_mbps'],
    [{ bytes: { many: true } }, 'bytes'],
  ];
  for (const [fault, field] of faults) {
    const message = expect.stringContaining('record 2');
    expect(await post([at(0), { ...at(1), ...fault }])).toMatchObject({ status: 400, json: { field, message } });
  }
  for (const body of ['', '[]', 'words', '[7]', JSON.stringify([at(0), at(1)]).slice(0, -30)]) {
    expect(await post(body), body).toMatchObject({ status: 400, json: { field: 'body' } });
  }
  expect((await post(RECORD, { 'content-type': 'text/plain' })).status).toBe(415);
  expect((await post('', { 'content-length': 2 ** 20 + 1 })).status).toBe(413);
  expect(await storedIn(home)).toEqual([]);
});

test('asks the caller to come back while another process writes to the store', async () => {
  const home = scratchFolder();
  const { post } = await serving(home);
  const lock = await acquireLock(layoutOf(home).writeLock, { waitSeconds: 0 });
  expect(await post(RECORD)).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
  await lock.release();
  expect((await post(RECORD)).json.added).toBe(1);
});
