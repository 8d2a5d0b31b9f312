import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { readTraces } from '../../../../agent/copy/trace/read-traces.js';
import { saveTrace } from '../../../../agent/copy/trace/save-trace.js';
import { MOST } from '../../../../agent/copy/trace/trace.js';
import { Tracer } from '../../../../agent/copy/trace/tracer.js';
import { startFileServer } from '../../../../bench/demo/file-server.js';
import { filesOf } from '../../../../bench/support/dataset.js';
import { copy } from '../../../../index.js';
import { workspace } from '../../../support/copying.js';
import { scratchFolder } from '../../../support/scratch.js';
import { aTrace } from '../../report/homes.js';

afterEach(() => vi.useRealTimers());

it('keeps the rate and the decisions of a real copy, and no credential or file name', async () => {
  const { source, destination, home } = workspace(filesOf(20, 5000, 'private/'));
  const server = await startFileServer(source);
  const url = `http://alice:hunter22@127.0.0.1:${server.address().port}/private/`;
  const result = await copy({ source: url, destination: `${destination}/`, home }).finally(() => server.close());
  const [trace] = await readTraces(home);
  expect(trace).toMatchObject({ outcome: 'done', files: 20, bytes: 100_000, decisions: result.decisions });
  expect(trace.routes).toMatchObject([{ source: '127.0.0.1', tool: 'http' }]);
  expect(trace.marks.at(-1)[1]).toBe(100_000);
  expect(readFileSync(join(home, 'traces', `${trace.id}.json`), 'utf8')).not.toMatch(/alice|hunter22|private/);
});

it('leaves no trace of a dry run, and finishes a copy whose trace cannot be saved', async () => {
  const { source, destination, home } = workspace(filesOf(3, 100));
  const options = { source: `${source}/`, destination, home };
  await copy({ ...options, dryRun: true });
  expect(await readTraces(home)).toEqual([]);

  const [blocked, warnings] = [scratchFolder(), []];
  writeFileSync(join(blocked, 'traces'), '');
  const { failed } = await copy({ ...options, home: blocked, onWarning: (warning) => warnings.push(warning) });
  expect(failed).toEqual([]);
  expect(warnings.join()).toContain('missing from the report');
});

it('stays within its bounds through a long copy, which shows before it ends', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date'] });
  const [home, start] = [scratchFolder(), Date.now()];
  const standing = () => ({ seconds: (Date.now() - start) / 1000, files: 0, bytes: Date.now() - start });
  const tracer = new Tracer([home], standing, expect.unreachable);
  tracer.begin([{ source: 'a', destination: 'b', tool: 'http' }]);
  for (let second = 0; second < 1000; second++) {
    tracer.decided({ atSeconds: second, cc: 1, p: 1, pp: 0, reason: 'x'.repeat(2000) });
    vi.advanceTimersByTime(1000);
  }
  await vi.waitFor(async () => expect(await readTraces(home)).toMatchObject([{ outcome: 'unfinished' }]), 60_000);
  await tracer.close({ outcome: 'done', failed: 0 });

  const [{ marks, decisions, omittedDecisions, outcome }] = await readTraces(home);
  expect(outcome).toBe('done');
  expect(marks.length).toBeGreaterThan(MOST.marks / 2);
  expect(Math.max(...marks.slice(1).map(([at], index) => at - marks[index][0]))).toBe(4);
  expect([decisions[0].atSeconds, decisions.at(-1).atSeconds, omittedDecisions]).toEqual([0, 999, 800]);
});

it('keeps only the latest traces, and passes over those that it cannot read', async () => {
  const home = scratchFolder();
  const traces = Array.from({ length: MOST.traces + 5 }, (_, index) => aTrace(index));
  for (const trace of traces) await saveTrace(trace, home);
  expect(readdirSync(join(home, 'traces'))).toHaveLength(MOST.traces);
  writeFileSync(join(home, 'traces', `${traces.at(-1).id}.json`), '{"version":1,"id');
  await saveTrace({ ...traces.at(-2), version: 2 }, home);
  expect(await readTraces(home)).toEqual(traces.slice(5, -2).reverse());
});
