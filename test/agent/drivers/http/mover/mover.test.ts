import { readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { MiB, manyFiles, serving } from '../harness.js';

/** The name behind each descriptor that this process has open in a folder. */
const openIn = (folder) =>
  readdirSync('/proc/self/fd').flatMap((descriptor) => {
    try {
      const path = readlinkSync(`/proc/self/fd/${descriptor}`);
      return path.startsWith(folder) ? [basename(path)] : [];
    } catch {
      return [];
    }
  });
const onLinux = it.runIf(process.platform === 'linux');

onLinux.each([
  { cc: 1, p: 4, pp: 0 },
  { cc: 1, p: 3, pp: 4 },
  { cc: 3, p: 2, pp: 4 },
  { cc: 4, p: 1, pp: 2 },
])('keeps within %o across overlapping batches, and drains each once', async (setting) => {
  const files = { huge: 6 * MiB, ...manyFiles(12, 1000), x: MiB, y: 2 * MiB, z: MiB + 1 };
  const { server, out, planned, move, expectCopied } = await serving(files);
  const batches = [];
  for (const [index, name] of ['x', 'y', 'z'].entries()) {
    const ranges = [0, 1].map((half) => planned('huge', { offset: (2 * index + half) * MiB, length: MiB }));
    const small = [0, 1, 2, 3].map((number) => planned(`f${4 * index + number}`));
    batches.push(await Promise.all([...ranges, planned(name), ...small]));
  }
  const peak = { files: 0, ranges: 0 };
  const progress = () => {
    const open = openIn(out);
    peak.files = Math.max(peak.files, new Set(open).size);
    peak.ranges = Math.max(peak.ranges, ...open.map((name) => open.filter((other) => other === name).length));
  };
  const runs = [];
  const draining = () => batches.length > 0 && runs.push(move(batches.shift(), setting, { progress, draining }));
  draining();
  for (const run of runs) expect(await run).toMatchObject({ drainings: 1, errors: [] });
  expect(runs).toHaveLength(3);
  expectCopied(...Object.keys(files));
  expect(peak.files).toBeLessThanOrEqual(setting.cc);
  expect(peak.ranges).toBeLessThanOrEqual(setting.p);
  expect(server.openConnections()).toBeLessThanOrEqual(setting.cc * setting.p);
});

it('starts other files while one waits for its own ranges, and applies a new setting at once', async () => {
  const held = [];
  const { piece, move } = await serving(manyFiles(4, 100), { intercept: (...call) => held.push(call) });
  const ranges = [0, 50].map((offset) => piece('f0', { range: { offset, length: 50 } }));
  const asked = () => held.map(([request]) => request.url).sort();
  const draining = vi.fn();
  const run = move([...ranges, piece('f1'), piece('f2')], { cc: 2 }, { draining });
  await vi.waitFor(() => expect(asked()).toEqual(['/f0', '/f1']));
  expect(draining).not.toHaveBeenCalled();

  expect((await move([], { cc: 3, p: 2 })).drainings).toBe(1);
  await vi.waitFor(() => expect(asked()).toEqual(['/f0', '/f0', '/f1', '/f2']));
  expect(draining).toHaveBeenCalledOnce();
  for (const [, , serve] of held) serve();
  expect(await run).toMatchObject({ bytes: 300, errors: [] });
});

onLinux('settles an aborted batch with its files closed, and spares the batch queued behind it', async () => {
  const { out, piece, move, expectCopied } = await serving(
    { ...manyFiles(3, 100), stuck: 1000 },
    { intercept: (request, _, serve) => serve(request.url === '/stuck' ? { stallAfter: 10 } : {}) },
  );
  await move([piece('f0')]);
  const stop = new AbortController();
  const progress = (bytes) => bytes > 0 && stop.abort();
  const aborted = move([piece('stuck'), piece('f0')], { pp: 4 }, { signal: stop.signal, progress });
  const spared = move([piece('f1'), piece('f2')], { pp: 4 });
  expect(await aborted).toMatchObject({ drainings: 1, seen: [], errors: [] });
  expect(openIn(out)).toEqual([]);
  expect((await spared).errors).toEqual([]);
  expectCopied('f1', 'f2');
});

it('rejects with the error of a watcher that throws', async () => {
  const { piece, move } = await serving({ a: 1, b: 1 });
  const moved = () => {
    throw new Error('journal is full');
  };
  await expect(move([piece('a'), piece('b')], {}, { moved })).rejects.toThrow('journal is full');
});

it('reports each piece once, and as moved only when whole, under any mix of settings, faults and aborts', async () => {
  const files = { ...manyFiles(10, 5000), x: MiB, y: MiB + 7 };
  const faults = {
    none: (_request, _response, serve) => serve(),
    cut: (_request, _response, serve) => serve({ cutAfter: 100 }),
    closing: (_request, _response, serve) => serve({ headers: { connection: 'close' } }),
    rangeless: (_request, _response, serve) => serve({ ranges: false }),
    hangUp: (request) => request.socket.destroy(),
    busy: (_, response) => response.writeHead(503).end(),
    detour: (request, response) => response.writeHead(302, { location: request.url }).end(),
  };
  let script = [];
  const intercept = (...call) => faults[script.pop() ?? 'none'](...call);
  const { planned, move, out, folder } = await serving(files, { intercept });
  const pieces = await Promise.all(Object.keys(files).map((name) => planned(name)));
  const knob = fc.integer({ min: 1, max: 4 });
  const batch = fc.record({
    setting: fc.record({ cc: knob, p: knob, pp: fc.nat(6) }),
    abortAt: fc.option(fc.nat(MiB), { freq: 2 }),
  });
  const scripts = fc.array(fc.constantFrom('none', 'none', ...Object.keys(faults)), { maxLength: 30, size: 'max' });

  const runBatch = async ({ setting, abortAt }, index) => {
    const stop = new AbortController();
    const own = pieces.map((piece) => ({ ...piece, target: `${piece.target}.${index}` }));
    const heard = await move(own, setting, {
      signal: stop.signal,
      progress: (bytes) => abortAt !== null && bytes > abortAt && stop.abort(),
      moved: ({ source, target }) =>
        expect(readFileSync(new URL(target)).equals(readFileSync(join(folder, basename(source))))).toBe(true),
    });
    expect(heard.drainings).toBe(1);
    if (!stop.signal.aborted) expect(heard.seen.length + heard.errors.length).toBe(own.length);
  };
  const property = fc.asyncProperty(fc.array(batch, { maxLength: 3 }), scripts, async (batches, drawn) => {
    script = [...drawn];
    for (const name of readdirSync(out)) rmSync(join(out, name));
    await Promise.all(batches.map(runBatch));
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});
