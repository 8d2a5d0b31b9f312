import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it, onTestFinished, vi } from 'vitest';
import { open } from '../../../../agent/drivers/rclone/open.js';
import { MAIN, xfertune } from '../../../../bench/support/command.js';
import { snapshot } from '../../../../bench/support/dataset.js';
import { copy, InputError } from '../../../../index.js';
import { journalText, processesMarked, workspace } from '../../../support/copying.js';
import { startHttpServer } from '../../../support/http-server.js';
import { rcloneServer, withEmptyRcloneConfig } from '../../../support/rclone.js';
import { describeWith } from '../../../support/requirements.js';

describeWith(['rclone'], "rclone's configuration", () => {
  withEmptyRcloneConfig();

  it.each(['RCLONE_CONFIG', '--config', 'variables'])('finds a remote by %s, and picks the tool', async (way) => {
    const { root, source, destination, home } = workspace({ 'dir/a': 10 });
    const { url } = await startHttpServer(source);
    const file = join(root, 'own.conf');
    writeFileSync(file, `[my site]\ntype = http\nurl = ${url}\n`);
    if (way === 'RCLONE_CONFIG') vi.stubEnv(way, file);
    vi.stubEnv('RCLONE_CONFIG_SITE_TYPE', 'http');
    vi.stubEnv('RCLONE_CONFIG_SITE_URL', url);
    // Habits that would hide rclone's port from us, or move it.
    vi.stubEnv('RCLONE_LOG_FILE', join(root, 'log'));
    vi.stubEnv('RCLONE_RC_BASEURL', '/elsewhere');
    const toolFlags = way === '--config' ? [way, file] : [];
    const from = way === 'variables' ? 'site:' : 'my site:';
    expect(await copy({ source: from, destination, home, toolFlags })).toMatchObject({ files: 1, failed: [] });
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it.each([
    ['nowhere:a', [], {}, /no remote named "nowhere".*\.\//],
    [':nothing:a', [], {}, /cannot use :nothing/],
    [':memory:a', ['--no-such-flag'], {}, /unknown flag/],
    [':memory:a', ['--transfers=9'], {}, /--transfers cannot be passed.*--cc/],
    [':memory:a', ['--exclude', '*.tmp'], {}, /--exclude cannot be passed/],
    [':memory:a', [], { RCLONE_DRY_RUN: 'true' }, /Unset RCLONE_DRY_RUN/],
    [':memory:a', [], { PATH: '/nowhere' }, /not on the PATH/],
  ])('refuses %s with %j and %j, and leaves no process', async (source, toolFlags, variables, message) => {
    const { root, destination, home } = workspace();
    for (const [name, value] of Object.entries({ ...variables, TEST_MARK: root })) vi.stubEnv(name, value);
    const error = await copy({ source, destination, home, toolFlags }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(processesMarked(root)).toEqual([]);
  });

  it('explains an encrypted configuration, and does not wait for its password', async () => {
    const { destination, home } = workspace();
    writeFileSync(process.env.RCLONE_CONFIG, `RCLONE_ENCRYPT_V0:\n${Buffer.alloc(80).toString('base64')}\n`);
    await expect(copy({ source: 'vault:a', destination, home })).rejects.toThrow(/RCLONE_CONFIG_PASS/);
  });

  it.each([
    ['as it is', (root) => ({ TMPDIR: root })],
    ['with no folder for temporary files', (root) => ({ TMPDIR: join(root, 'absent') })],
    ['behind a wrapper that closes its files', (root) => ({ PATH: `${root}:${process.env.PATH}` })],
  ])('runs rclone %s, and has it ask for the password', async (_, variablesFor) => {
    const { root } = workspace();
    writeFileSync(join(root, 'rclone'), `#!/bin/sh\nPATH='${process.env.PATH}' exec rclone "$@" 3<&-\n`, {
      mode: 0o700,
    });
    const before = snapshot(root);
    for (const [name, value] of Object.entries(variablesFor(root))) vi.stubEnv(name, value);
    const ends = { source: 'file:///', destination: 'file:///' };
    const { session } = await open({ ...ends, toolFlags: [], stallSeconds: 60, maxConnections: 1 });
    onTestFinished(() => session.close());
    expect(await session.daemon.call('rc/noopauth', { a: 1 })).toEqual({ a: 1 });
    const url = `http://127.0.0.1:${await session.daemon.port}/rc/noop`;
    for (const headers of [{}, { authorization: `Basic ${btoa('xfertune:wrong')}` }]) {
      expect((await fetch(url, { method: 'POST', headers })).status).toBe(401);
    }
    expect(snapshot(root)).toEqual(before);
  });

  it('reaches a local name with a colon as ./name', async () => {
    const { source, home } = workspace({ 'a:b': 'text' });
    await execa(process.execPath, [MAIN, 'copy', './a:b', './c:d', '--tool=rclone', '--home', home], { cwd: source });
    expect(readFileSync(join(source, 'c:d'), 'utf8')).toBe('text');
  });

  it("keeps a connection string's secrets out of the output, the journal and the store", async () => {
    const { source, destination, home, writeList } = workspace({ a: 100_000 });
    const { port } = await rcloneServer('webdav', destination, ['--user=me', '--pass=opensesame']);
    const { stdout: obscured } = await execa('rclone', ['obscure', 'opensesame']);
    const remote = `:webdav,url='http://127.0.0.1:${port}',user=me,pass=${obscured}:`;
    const list = writeList(['a', 'absent'].map((name) => [join(source, name), remote + name]));
    const first = await xfertune(['copy', '-f', list, '--home', home]);
    expect(journalText(home)).toContain('"done"');
    const second = await xfertune(['copy', `${remote}absent`, source, '--home', home, '--json']);
    expect(JSON.parse(second.stdout).failed).toMatchObject([
      { path: `:webdav,url='http://127.0.0.1:${port}',user=me:absent` },
    ]);
    const stored = Object.entries(snapshot(home)).filter(([, hash]) => hash !== 'folder');
    const everything = [first, second].flatMap(({ stdout, stderr }) => [stdout, stderr]);
    everything.push(...stored.map(([name]) => readFileSync(join(home, name), 'utf8')));
    expect(everything.join('\n')).not.toContain(obscured);
  });

  it('stops at once for a wrong password', async () => {
    const { source, destination, home } = workspace({ a: 1, b: 1 });
    const { port } = await rcloneServer('webdav', destination, ['--user=me', '--pass=opensesame']);
    const onWarning = vi.fn();
    const { failed } = await copy({
      source: `${source}/`,
      destination: `:webdav,url='http://127.0.0.1:${port}':dir`,
      home,
      onWarning,
    });
    expect(failed[0].error).toContain('401');
    expect(onWarning).not.toHaveBeenCalled();
  });
});
