import { chmodSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createGridFtpDriver } from '../../../../agent/drivers/gridftp/driver.js';
import { filesOf, snapshot, writeTree } from '../../../../bench/support/dataset.js';
import { copy } from '../../../../index.js';
import { failedNames, GRIDFTP, gridFtpServer, MiB, workspace } from '../../../support/copying.js';
import { describeWith, findProgram } from '../../../support/requirements.js';

async function setUp(tree, serverFlags) {
  const space = workspace(tree);
  const server = await gridFtpServer(serverFlags);
  const [from, to] = [space.source, space.destination].map((folder) => `${server.origin}${folder}/`);
  const run = (options) =>
    copy({ home: space.home, ...(options?.list ? {} : { source: from, destination: to }), ...options });
  return { ...space, server, from, to, run };
}

/** Puts a script before the real tool on the PATH. It runs `script` with the tool as $TOOL. */
function wrapTool(root, script) {
  mkdirSync(join(root, 'bin'));
  writeFileSync(join(root, 'bin/globus-url-copy'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('TOOL', findProgram('globus-url-copy'));
  vi.stubEnv('ROOT', root);
  vi.stubEnv('PATH', join(root, 'bin') + delimiter + process.env.PATH);
  onTestFinished(vi.unstubAllEnvs);
}

describeWith(GRIDFTP, 'the traps of globus-url-copy and its server', () => {
  it('passes a depth as -ppq, and no flag at all for none', async () => {
    const { root, run } = await setUp(filesOf(4, 10));
    wrapTool(root, 'echo "$@" >> "$ROOT/calls"; exec "$TOOL" "$@"');
    await run({ cc: 2, p: 3, pp: 5 });
    await run({ cc: 2, p: 3, pp: 0 });
    expect(readFileSync(join(root, 'calls'), 'utf8').trim().split('\n')).toEqual([
      '-fast -cc 2 -p 3 -ppq 5 -vb -f -',
      '-fast -cc 2 -p 3 -vb -c -f -',
    ]);
  });

  it('fails a name outside ASCII, which the tool alone would write over a neighbour', async () => {
    const { source, destination, to, run } = await setUp({ a: 'new' });
    const plant = () => {
      writeTree(destination, { 'caf.txt': 'neighbour' });
      chmodSync(join(destination, 'caf.txt'), 0o666);
    };
    plant();
    await execa('globus-url-copy', [`file://${source}/a`, `${to}caf%C3%A9.txt`]);
    expect(readFileSync(join(destination, 'caf.txt'), 'utf8')).toBe('new');

    plant();
    const { failed } = await run({ source: `${source}/a`, destination: `${to}café.txt` });
    expect(failed).toMatchObject([{ error: expect.stringContaining('ASCII') }]);
    expect(readFileSync(join(destination, 'caf.txt'), 'utf8')).toBe('neighbour');
  });

  it('fails a listed source outside ASCII, rather than fetch its neighbour', async () => {
    const { destination, from, to, run, writeList } = await setUp({ 'café.txt': 'wanted', 'caf.txt': 'others' });
    expect(failedNames(await run({ list: writeList([[`${from}café.txt`, `${to}out`]]) }))).toEqual(['café.txt']);
    expect(snapshot(destination)).toEqual({});
  });

  it('keeps a line break in a name out of the control connection', async () => {
    const { source, from, run } = await setUp({ victim: 'kept' });
    chmodSync(source, 0o777);
    expect((await run({ source: `${from}x%0D%0ADELE ${source}/victim` })).failed).toHaveLength(1);
    expect(Object.keys(snapshot(source))).toEqual(['victim']);
  });

  it('does not hang or leave an empty file when a source vanishes from a pipelined batch', async () => {
    const { source, destination, run } = await setUp(filesOf(30, 1000));
    const onDecision = () => rmSync(join(source, 'f00011'), { force: true });
    const result = await run({ cc: 2, p: 1, pp: 8, onDecision });
    expect([result.files, failedNames(result)]).toEqual([29, ['f00011']]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('narrows a failed batch down to its unreadable files', async () => {
    const { source, run } = await setUp(filesOf(40, 1000));
    const unreadable = ['f00000', 'f00017', 'f00039'];
    for (const name of unreadable) chmodSync(join(source, name), 0);
    const result = await run();
    expect([result.files, failedNames(result)]).toEqual([37, unreadable]);
    expect(result.failed[0].error).toContain('Permission denied');
  });

  it('finds the file at fault when the error does not name it', async () => {
    const { root, source, run } = await setUp(filesOf(16, 1000));
    chmodSync(join(source, 'f00005'), 0);
    wrapTool(root, '"$TOOL" "$@" 2>/dev/null');
    const result = await run({ retries: 3 });
    expect([result.files, failedNames(result)]).toEqual([15, ['f00005']]);
  });

  it('moves a URL that is too long for a list, in parts too', async () => {
    const folder = `${'d'.repeat(200)}/${'e'.repeat(200)}/${'f'.repeat(200)}`;
    const { source, destination, run } = await setUp({
      [`${folder}/small`]: 100,
      [`${folder}/big`]: 40 * MiB,
      short: 1,
    });
    expect((await run({ maxStreams: 2 })).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('does not believe exit 0 from a run that left files short or missing, as -t does', async () => {
    const { root, destination, run } = await setUp({ a: 5000, b: 5000 });
    wrapTool(root, 'head -n 1 | sed "s/$/ 0,100/" | "$TOOL" "$@"');
    expect(failedNames(await run({ retries: 1 }))).toEqual(['a', 'b']);
    expect(snapshot(destination)).toEqual({});
  });

  it('does not take a full-size file with a hole for done when the run fails', async () => {
    const { root, source, destination, run } = await setUp({ a: 5000 });
    const holeOnce =
      '[ -e "$ROOT/ran" ] && exec "$TOOL" "$@"; touch "$ROOT/ran"; sed "s/$/ 4000,1000/" | "$TOOL" "$@"; exit 1';
    wrapTool(root, holeOnce);
    expect((await run()).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it.each(['-t', '-df', '-c', '-sync', '-cc', '-off'])('refuses to pass %s on', async (flag) => {
    const { run } = await setUp({ a: 1 });
    await expect(run({ toolFlags: [flag, '1'] })).rejects.toThrow(`${flag} cannot be passed`);
  });

  it('tells a usage error from a transfer error, and does not retry it', async () => {
    const { root, run } = await setUp(filesOf(3, 1));
    wrapTool(root, 'echo run >> "$ROOT/calls"; exec "$TOOL" "$@"');
    expect((await run({ toolFlags: ['-bogus'] })).failed[0].error).toContain('unknown option');
    expect(readFileSync(join(root, 'calls'), 'utf8')).toBe('run\n');
  });

  it('reads the list that the tool itself dumps', async () => {
    const { root, source, destination, from, to, run } = await setUp({ 'a b': 10, 'sub/c': 20 });
    await execa('globus-url-copy', ['-r', '-do', join(root, 'dump'), from, to]);
    expect((await run({ list: join(root, 'dump') })).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('never gives one file the name of another after a refused rename', async () => {
    const space = workspace();
    const { origin } = await gridFtpServer(['-rp', space.destination]);
    writeTree(space.destination, { first: 'first' });
    const to = `${origin}${space.destination}/`;
    const driver = await createGridFtpDriver({ source: to, destination: to, toolFlags: [], stallSeconds: 10 });
    const renames = [
      driver.destination.rename(`${to}first`, `${origin}${space.root}/x`),
      driver.destination.rename(`${to}absent`, `${to}second`),
    ];
    expect((await Promise.allSettled(renames)).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    await driver.close();
    expect(Object.keys(snapshot(space.destination))).toEqual(['first']);
  });

  it('refuses a copy onto itself through a server on this machine', async () => {
    const { root, source, server, run } = await setUp({ a: 1 });
    symlinkSync(source, join(root, 'alias'));
    await expect(run({ source: `${source}/`, destination: `${server.origin}${root}/alias/` })).rejects.toThrow(
      'itself',
    );
  });

  it('lowers the setting until a server that rations connections takes it', async () => {
    const { source, destination, run } = await setUp(filesOf(60, 10_000), ['-connections-max', '7']);
    const { failed, decisions } = await run();
    expect(failed).toEqual([]);
    expect(decisions.at(-1).cc).toBeLessThan(decisions[0].cc);
    expect(decisions.at(-1).reason).toContain('refused');
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it.each(['CKSM', 'ERET,ESTO'])('moves large files on a server without %s', async (commands) => {
    const { source, destination, run } = await setUp(filesOf(2, 30 * MiB), ['-disable-command-list', commands]);
    expect((await run({ maxStreams: 2, retries: 0 })).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('gives up on parts of several files that fail for good without being named', async () => {
    const { root, run } = await setUp(filesOf(2, 30 * MiB));
    wrapTool(root, 'echo "error: File too large" >&2; exit 1');
    expect(failedNames(await run({ maxStreams: 2 }))).toEqual(['f00000', 'f00001']);
  });

  it('reports a folder whose listing the server has cut down in silence', async () => {
    const { source, run } = await setUp({ 'sub/a': 1 });
    symlinkSync('nowhere', join(source, 'sub/dangling'));
    const result = await run();
    expect([result.files, failedNames(result)]).toEqual([1, ['sub']]);
  });

  it('is answered however many look-ups it makes at once', async () => {
    const { from } = await setUp({ a: 7 });
    const driver = await createGridFtpDriver({ source: from, destination: from, toolFlags: [], stallSeconds: 30 });
    const stats = await Promise.all(Array.from({ length: 20_000 }, () => driver.source.stat(`${from}a`))).finally(
      driver.close,
    );
    expect(stats.filter(({ size }) => size === 7)).toHaveLength(20_000);
  });

  it('outlasts a restart of the server', async () => {
    const { source, destination, server, run } = await setUp(filesOf(20, 10_000));
    let restart = null;
    const warnings = [];
    const onDecision = () => {
      restart ??= server
        .stop()
        .then(() => vi.waitUntil(() => warnings.length > 0, 10_000))
        .then(server.start);
    };
    expect((await run({ onDecision, onWarning: (text) => warnings.push(text) })).failed).toEqual([]);
    await restart;
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('cuts off a run that stands still, and tries again', async () => {
    const { root, source, destination, run } = await setUp(filesOf(3, 10));
    wrapTool(root, '[ -e "$ROOT/ran" ] && exec "$TOOL" "$@"; touch "$ROOT/ran"; sleep 600');
    const warnings = [];
    expect((await run({ stallSeconds: 2, onWarning: (text) => warnings.push(text) })).failed).toEqual([]);
    expect(warnings[0]).toContain('nothing moved for 2 s');
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('stops at once when the destination is full', async () => {
    const { root, run } = await setUp(filesOf(3, 100_000));
    wrapTool(root, 'echo run >> "$ROOT/calls"; sed "s| .*| file:///dev/full|" | "$TOOL" "$@"');
    const { failed } = await run();
    expect(failed.map(({ error }) => error)).toEqual(Array(3).fill(expect.stringContaining('No space left')));
    expect(readFileSync(join(root, 'calls'), 'utf8')).toBe('run\n');
  });
});
